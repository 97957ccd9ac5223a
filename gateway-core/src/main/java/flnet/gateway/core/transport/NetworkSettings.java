package flnet.gateway.core.transport;

import flnet.gateway.core.ring.NodeSettings;
import java.net.Inet4Address;
import java.util.Set;

/**
 * One ring, and this machine's place on it.
 *
 * @param name the network's name, which appears in thread names and log lines
 * @param address this machine's address on the ring; frames go to its subnet's broadcast address
 * @param node how this machine's node takes part in the ring
 * @param realTime whether the ring thread asks the operating system for a real-time priority. It is
 *     meant for {@link Network#inOwnProcess}: in a busy JVM the thread still waits for every pause.
 * @param commandTools the addresses of the tools that the command server serves. With none, or in
 *     monitor mode, its port stays closed.
 */
public record NetworkSettings(
    String name,
    Inet4Address address,
    NodeSettings node,
    boolean realTime,
    Set<Inet4Address> commandTools) {
  public NetworkSettings {
    commandTools = Set.copyOf(commandTools);
  }

  /** Makes the settings of a network that has no command server. */
  public NetworkSettings(String name, Inet4Address address, NodeSettings node, boolean realTime) {
    this(name, address, node, realTime, Set.of());
  }

  /** Makes the settings of a network whose ring thread keeps an ordinary priority. */
  public NetworkSettings(String name, Inet4Address address, NodeSettings node) {
    this(name, address, node, false);
  }
}
