package flnet.gateway.core.transport;

import flnet.gateway.core.ring.NodeSettings;
import java.net.Inet4Address;

/**
 * One ring, and this machine's place on it.
 *
 * @param name for threads and log lines
 * @param address this machine's address on the ring
 * @param realTime whether the ring thread asks the operating system for a real-time priority. It is
 *     meant for {@link Network#inOwnProcess}: in a busy JVM the thread still waits for every pause.
 */
public record NetworkSettings(
    String name, Inet4Address address, NodeSettings node, boolean realTime) {
  /** A network whose ring thread keeps an ordinary priority. */
  public NetworkSettings(String name, Inet4Address address, NodeSettings node) {
    this(name, address, node, false);
  }
}
