package flnet.gateway.core.transport;

import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InterfaceAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** This machine's address on a ring, and the subnet around it. */
record Subnet(Inet4Address own, int prefixLength) {
  private static final int LOCALHOST = 0x7F00_0001;
  private static final int LOOPBACK_PREFIX = 8;

  /** Loopback is one broadcast domain. Taking each /24 for a ring lets several run side by side. */
  private static final int LOOPBACK_RING_PREFIX = 24;

  /** Empty if no interface has the address. */
  static Optional<Subnet> find(Inet4Address address) throws SocketException {
    if (address.isLoopbackAddress()) {
      return Optional.of(new Subnet(address, LOOPBACK_PREFIX));
    }
    return interfaceAddresses()
        .filter(candidate -> candidate.getAddress().equals(address))
        .map(found -> new Subnet(address, found.getNetworkPrefixLength()))
        .findFirst();
  }

  /** This machine's IPv4 addresses, for a message. */
  static String addressesText() throws SocketException {
    return interfaceAddresses()
        .map(each -> each.getAddress().getHostAddress() + "/" + each.getNetworkPrefixLength())
        .sorted()
        .collect(Collectors.joining(", "));
  }

  boolean hasBroadcast() {
    return prefixLength >= 1 && prefixLength <= 30;
  }

  InetAddress broadcast() {
    try {
      return InetAddress.getByAddress(
          ByteBuffer.allocate(4).putInt(bitsOf(own) | (-1 >>> prefixLength)).array());
    } catch (UnknownHostException e) {
      throw new IllegalStateException("Four bytes are an address", e);
    }
  }

  /** On loopback a program that chose no address sends from 127.0.0.1, so that counts too. */
  boolean contains(InetAddress source) {
    if (!(source instanceof Inet4Address)) {
      return false;
    }
    int prefix = own.isLoopbackAddress() ? LOOPBACK_RING_PREFIX : prefixLength;
    return (bitsOf(source) ^ bitsOf(own)) >>> (32 - prefix) == 0
        || (own.isLoopbackAddress() && bitsOf(source) == LOCALHOST);
  }

  /** An IPv4 address's hash code is its 32 bits; getAddress would allocate for every frame. */
  private static int bitsOf(InetAddress address) {
    return address.hashCode();
  }

  private static Stream<InterfaceAddress> interfaceAddresses() throws SocketException {
    return NetworkInterface.networkInterfaces()
        .flatMap(each -> each.getInterfaceAddresses().stream())
        .filter(each -> each.getAddress() instanceof Inet4Address);
  }
}
