package flnet.gateway.core.transport;

import java.net.Inet4Address;
import java.net.InetAddress;

/**
 * The addresses whose datagrams a node takes: those that match {@code network} under {@code mask}
 * and {@code extra}, but never {@code excluded}. Each is an IPv4 address's 32 bits.
 */
record Sources(int network, int mask, int extra, int excluded) {
  private static final int LOCALHOST = 0x7F00_0001;

  /** No datagram comes from the limited broadcast address. */
  private static final int NOBODY = -1;

  static final Sources ONLY_LOCALHOST = new Sources(LOCALHOST, -1, NOBODY, NOBODY);

  /**
   * A node's own subnet. One that sends hears its own broadcasts, and tells them from a duplicate's
   * by their address. Loopback is one broadcast domain: there each /24 is taken for a ring, so that
   * several can run side by side, and a program that chose no address sends from 127.0.0.1.
   */
  static Sources of(Subnet subnet, boolean sends) {
    boolean loopback = subnet.own().isLoopbackAddress();
    int own = bitsOf(subnet.own());
    int mask = -1 << (32 - (loopback ? 24 : subnet.prefixLength()));
    return new Sources(own & mask, mask, loopback ? LOCALHOST : NOBODY, sends ? own : NOBODY);
  }

  /** An IPv4 address's hash code is its 32 bits; getAddress would allocate for every frame. */
  static int bitsOf(InetAddress address) {
    return address.hashCode();
  }

  boolean contains(InetAddress source) {
    int bits = bitsOf(source);
    return source instanceof Inet4Address
        && bits != excluded
        && (bits == extra || (bits & mask) == network);
  }
}
