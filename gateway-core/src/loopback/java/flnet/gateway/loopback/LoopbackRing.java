package flnet.gateway.loopback;

import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.UnknownHostException;

/**
 * A /24 of loopback, which the gateway takes for a ring of its own.
 *
 * <p>All rings on loopback share one broadcast address. So a test's own socket must send from an
 * {@link #address} of its ring, since every ring takes frames from 127.0.0.1, and must skip the
 * frames of other rings when it listens.
 */
public final class LoopbackRing {
  private final String prefix;

  private LoopbackRing(String prefix) {
    this.prefix = prefix;
  }

  /**
   * Returns a ring that no other test gets while this JVM runs. Its second and third bytes are the
   * number of a claimed port, so it is never in 127.0.0.0/16, where the demo runs.
   */
  public static LoopbackRing claim() {
    int number = Ports.claim();
    return new LoopbackRing("127." + (number >> 8) + "." + (number & 0xFF) + ".");
  }

  /** Returns the address of a node from 1 to 254 as text, for a configuration or a command. */
  public String host(int node) {
    return prefix + node;
  }

  /** Returns the address of a node from 1 to 254. */
  public Inet4Address address(int node) {
    try {
      return (Inet4Address) InetAddress.getByName(host(node));
    } catch (UnknownHostException e) {
      throw new IllegalArgumentException("No node has the number " + node, e);
    }
  }

  /** Tells whether an address, such as a datagram's source, is on this ring. */
  public boolean contains(InetAddress address) {
    return address.getHostAddress().startsWith(prefix);
  }
}
