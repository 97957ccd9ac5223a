package flnet.gateway.core.transport;

import flnet.gateway.core.ring.NodeSettings;
import java.net.Inet4Address;

/**
 * One ring, and this machine's place on it.
 *
 * @param name the network's name, which appears in thread names and log lines
 * @param address this machine's address on the ring; frames go to its subnet's broadcast address
 * @param node how this machine's node takes part in the ring
 * @param realTime whether the ring thread asks the operating system for a real-time priority. It is
 *     meant for {@link Network#inOwnProcess}: in a busy JVM the thread still waits for every pause.
 */
public record NetworkSettings(
    String name, Inet4Address address, NodeSettings node, boolean realTime) {
  /** Makes the settings of a network whose ring thread keeps an ordinary priority. */
  public NetworkSettings(String name, Inet4Address address, NodeSettings node) {
    this(name, address, node, false);
  }
}
