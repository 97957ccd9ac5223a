package flnet.gateway.enip.connection;

import flnet.gateway.core.Internal;
import flnet.gateway.core.transport.Subnet;
import java.net.InetSocketAddress;

/**
 * The adapter's place on the scanners' network. Tests put one with no sockets in its place. No
 * method blocks.
 */
@Internal
public interface Port {
  Subnet subnet();

  /** Returns the 6 bytes of the interface's MAC address, which are zeros if it has none. */
  byte[] hardwareAddress();

  /** Sends a datagram from the port of class 1 data. */
  void sendIo(InetSocketAddress to, byte[] datagram);

  /** Sends a datagram from the port of encapsulation. */
  void sendReply(InetSocketAddress to, byte[] datagram);
}
