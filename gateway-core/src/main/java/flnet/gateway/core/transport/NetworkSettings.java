package flnet.gateway.core.transport;

import flnet.gateway.core.ring.NodeSettings;
import java.net.Inet4Address;

/**
 * One ring, and this machine's place on it.
 *
 * @param name for threads and log lines
 * @param address this machine's address on the ring
 */
public record NetworkSettings(String name, Inet4Address address, NodeSettings node) {}
