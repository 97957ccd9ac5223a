package flnet.gateway.app.capture;

import java.nio.ByteBuffer;
import java.time.Instant;

/**
 * One record of a capture.
 *
 * @param linkType what {@code bytes} start with, as a LINKTYPE number of libpcap
 * @param bytes as much of the packet as was captured, in a big-endian buffer
 * @param outbound whether the capture marks the packet as sent by the capturing machine
 */
record Packet(Instant time, int linkType, ByteBuffer bytes, boolean outbound) {}
