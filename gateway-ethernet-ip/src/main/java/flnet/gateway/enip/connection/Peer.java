package flnet.gateway.enip.connection;

import flnet.gateway.core.Internal;
import java.net.InetAddress;

/** A scanner's TCP socket. */
@Internal
public interface Peer {
  InetAddress address();

  boolean isOpen();

  /** Sends a whole packet. It does not block, and does nothing once the socket is closed. */
  void send(byte[] packet);

  /**
   * Closes the socket. The adapter is told of that as of any other close, perhaps before this
   * returns.
   */
  void close();
}
