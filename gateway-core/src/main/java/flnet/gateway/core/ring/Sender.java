package flnet.gateway.core.ring;

import flnet.gateway.core.table.Counters;
import flnet.gateway.core.wire.FrameWriter;
import flnet.gateway.core.wire.LogCounter;
import flnet.gateway.core.wire.Port;
import java.nio.ByteBuffer;

/** Builds this node's frames, hands them to the wire, and counts them. */
final class Sender {
  final FrameWriter frames;
  private final FrameSink wire;
  private final Counters counters;
  private int lastFrameBytes;

  Sender(NodeSettings settings, FrameSink wire, Counters counters) {
    frames =
        new FrameWriter(
            settings.node(), settings.tokenWatchdogMillis(), settings.minFrameIntervalMicros());
    this.wire = wire;
    this.counters = counters;
  }

  void queue(Port port, ByteBuffer frame) {
    counters.increment(LogCounter.SENDS);
    lastFrameBytes = frame.remaining();
    wire.send(port, frame);
  }

  int lastFrameBytes() {
    return lastFrameBytes;
  }

  /** Puts the queued frames on the wire, and returns false if any could not be sent. */
  boolean flush() {
    int refused = wire.flush();
    counters.add(LogCounter.SEND_ERRORS, refused);
    return refused == 0;
  }

  boolean send(Port port, ByteBuffer frame) {
    queue(port, frame);
    return flush();
  }
}
