package flnet.gateway.core.transport;

import flnet.gateway.core.ring.FrameSink;
import flnet.gateway.core.ring.ReceiveTime;
import flnet.gateway.core.wire.Port;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The node's end of the sockets, which come and go with the network interface. */
final class Wire implements FrameSink {
  private final FrameTap tap;
  private @Nullable FrameSink socket;

  Wire() {
    this((port, frame, sent, received) -> {});
  }

  Wire(FrameTap tap) {
    this.tap = tap;
  }

  void received(Port port, ByteBuffer frame, ReceiveTime time) {
    tap.frame(port, frame, false, time);
  }

  void connect(@Nullable FrameSink newSocket) {
    socket = newSocket;
  }

  @Override
  public void send(Port port, ByteBuffer frame) {
    if (socket != null) {
      tap.frame(port, frame, true, ReceiveTime.NONE);
      socket.send(port, frame);
    }
  }

  @Override
  public int flush() {
    return socket == null ? 1 : socket.flush();
  }
}
