package flnet.gateway.core.transport;

import flnet.gateway.core.Internal;
import flnet.gateway.core.ring.ReceiveTime;
import flnet.gateway.core.wire.Port;
import java.nio.ByteBuffer;

/**
 * Sees each datagram that a node receives or sends. It runs on the ring thread, and must be quick.
 */
@FunctionalInterface
@Internal
public interface FrameTap {
  /**
   * Takes the bytes from the buffer's position to its limit. The buffer is only lent, and must be
   * left as it is.
   *
   * @param sent true for a frame that this node sends, and false for one that it receives
   * @param received tells how long ago a received frame arrived, at the cost of a system call
   */
  void frame(Port port, ByteBuffer bytes, boolean sent, ReceiveTime received);
}
