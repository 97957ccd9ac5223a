package flnet.gateway.core.ring;

import flnet.gateway.core.Internal;
import flnet.gateway.core.wire.Port;
import java.nio.ByteBuffer;

/** Where a node's frames go. Neither method may block. */
@Internal
public interface FrameSink {
  /** Takes a copy of a frame, to be broadcast no later than the next {@link #flush}. */
  void send(Port port, ByteBuffer frame);

  /** Puts the frames on the wire, and returns the number that could not be sent. */
  int flush();
}
