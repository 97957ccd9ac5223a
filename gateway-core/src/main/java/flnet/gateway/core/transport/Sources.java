package flnet.gateway.core.transport;

import java.net.Inet4Address;
import java.net.InetAddress;
import java.nio.ByteBuffer;

/**
 * Says which datagrams a node takes: those from addresses that match {@code network} under {@code
 * mask}, and from {@code extra}, except for the node's own. Each address is an IPv4 address's 32
 * bits.
 *
 * <p>A node hears its own broadcasts. Their address does not tell them from those of a device that
 * has the same one, but their V_SEQ does.
 *
 * @param own the address that the node sends from
 * @param firstVersion the node's first V_SEQ, which goes up by one each time that it leaves the
 *     ring
 */
record Sources(int network, int mask, int extra, int own, int firstVersion) {
  /**
   * How many V_SEQs, from the first on, count as the node's own. That lasts for years of rejoining
   * once a minute.
   */
  static final int OWN_VERSIONS = 1 << 22;

  /** The byte offset of V_SEQ in a frame's header. */
  static final int VERSION_AT = 16;

  private static final int LOCALHOST = 0x7F00_0001;

  /** An address that matches no sender: 255.255.255.255, from which no datagram comes. */
  private static final int NOBODY = -1;

  static final Sources ONLY_LOCALHOST = new Sources(LOCALHOST, -1, NOBODY, NOBODY, 0);

  /**
   * Returns the sources of a node on this subnet. Loopback is one broadcast domain, so there each
   * /24 is taken for a ring, and several can run side by side. There 127.0.0.1 is admitted too,
   * since a program that chose no address sends from it.
   */
  static Sources of(Subnet subnet, boolean sends, int firstVersion) {
    boolean loopback = subnet.own().isLoopbackAddress();
    int own = subnet.ownBits();
    int mask = -1 << (32 - (loopback ? 24 : subnet.prefixLength()));
    return new Sources(
        own & mask, mask, loopback ? LOCALHOST : NOBODY, sends ? own : NOBODY, firstVersion);
  }

  /**
   * Returns an IPv4 address's 32 bits. They are its hash code, which unlike {@code getAddress}
   * allocates nothing.
   */
  static int bitsOf(InetAddress address) {
    return address.hashCode();
  }

  /** Whether to take a datagram, which lies between the buffer's position and limit. */
  boolean admits(InetAddress source, ByteBuffer datagram) {
    int bits = bitsOf(source);
    if (bits == own) {
      return datagram.remaining() >= VERSION_AT + Integer.BYTES
          && Integer.compareUnsigned(
                  datagram.getInt(datagram.position() + VERSION_AT) - firstVersion, OWN_VERSIONS)
              >= 0;
    }
    return includes(source);
  }

  /** Returns whether an address belongs to the ring's subnet. */
  boolean includes(InetAddress source) {
    int bits = bitsOf(source);
    return source instanceof Inet4Address && (bits == extra || (bits & mask) == network);
  }
}
