package flnet.gateway.app.capture;

import java.nio.ByteBuffer;
import java.time.Instant;

/**
 * One record of a capture.
 *
 * @param linkType what {@code bytes} start with, as a LINKTYPE number of libpcap
 * @param bytes as many as were captured, big-endian
 * @param outbound the capture says that its own machine sent it
 */
record Packet(Instant time, int linkType, ByteBuffer bytes, boolean outbound) {}
