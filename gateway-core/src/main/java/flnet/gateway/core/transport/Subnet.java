package flnet.gateway.core.transport;

import flnet.gateway.core.Internal;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InterfaceAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.stream.Stream;

/** An address of this machine, and the subnet around it. */
@Internal
public record Subnet(Inet4Address own, int prefixLength) {
  private static final int LOOPBACK_PREFIX = 8;

  /** Empty if no interface has the address. */
  public static Optional<Subnet> find(Inet4Address address) throws SocketException {
    if (address.isLoopbackAddress()) {
      return Optional.of(new Subnet(address, LOOPBACK_PREFIX));
    }
    return interfaceAddresses()
        .filter(candidate -> candidate.getAddress().equals(address))
        .map(found -> new Subnet(address, found.getNetworkPrefixLength()))
        .findFirst();
  }

  /** Returns this machine's address as a number, such as 0xC0A8010A for 192.168.1.10. */
  public int ownBits() {
    return Sources.bitsOf(own);
  }

  /** Returns the subnet's mask, such as 0xFFFFFF00. */
  public int mask() {
    return (int) (-1L << (Integer.SIZE - prefixLength));
  }

  public boolean contains(InetAddress other) {
    return ((ownBits() ^ Sources.bitsOf(other)) & mask()) == 0;
  }

  public boolean hasBroadcast() {
    return prefixLength >= 1 && prefixLength <= 30;
  }

  public InetAddress broadcast() {
    try {
      return InetAddress.getByAddress(
          ByteBuffer.allocate(4).putInt(ownBits() | (-1 >>> prefixLength)).array());
    } catch (UnknownHostException e) {
      throw new IllegalStateException("Four bytes are an address", e);
    }
  }

  private static Stream<InterfaceAddress> interfaceAddresses() throws SocketException {
    return NetworkInterface.networkInterfaces()
        .flatMap(each -> each.getInterfaceAddresses().stream())
        .filter(each -> each.getAddress() instanceof Inet4Address);
  }
}
