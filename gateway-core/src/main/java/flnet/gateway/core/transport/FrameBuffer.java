package flnet.gateway.core.transport;

import flnet.gateway.core.wire.Port;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * Holds the latest 4 MiB of frames. It is a circle of 64 KiB segments, so that making room never
 * has to look for the start of a frame. Adding allocates nothing. One thread at a time may use it.
 */
final class FrameBuffer {
  /** Takes the frames of a buffer, the oldest first. */
  interface Visitor {
    void frame(long nanos, Port port, boolean sent, ByteBuffer bytes) throws IOException;
  }

  static final int SEGMENTS = 64;
  private static final int SEGMENT_BYTES = 64 << 10;

  /**
   * The size of what is stored before each frame: its time (8 bytes), its size (2), its port (1)
   * and its direction (1).
   */
  private static final int HEAD_BYTES = 12;

  private static final Port[] PORTS = Port.values();

  private final ByteBuffer bytes = ByteBuffer.allocateDirect(SEGMENTS * SEGMENT_BYTES);
  private final int[] usedBytes = new int[SEGMENTS];
  private long segmentsFilled;
  private int segment;

  void add(long nanos, Port port, boolean sent, ByteBuffer frame) {
    int size = frame.remaining();
    if (usedBytes[segment] + HEAD_BYTES + size > SEGMENT_BYTES) {
      segment = (int) (++segmentsFilled % SEGMENTS);
      usedBytes[segment] = 0;
    }
    int at = segment * SEGMENT_BYTES + usedBytes[segment];
    bytes
        .putLong(at, nanos)
        .putChar(at + 8, (char) size)
        .put(at + 10, (byte) port.ordinal())
        .put(at + 11, (byte) (sent ? 1 : 0))
        .put(at + HEAD_BYTES, frame, frame.position(), size);
    usedBytes[segment] += HEAD_BYTES + size;
  }

  /** Returns how many segments have been filled since the start, counting each reuse. */
  long segmentsFilled() {
    return segmentsFilled;
  }

  /**
   * Shows all frames to a visitor, the oldest first. The visitor is lent one buffer, whose position
   * and limit mark each frame in turn.
   */
  void visit(Visitor visitor) throws IOException {
    ByteBuffer view = bytes.duplicate();
    for (int i = 1; i <= SEGMENTS; i++) {
      int index = (segment + i) % SEGMENTS;
      int at = index * SEGMENT_BYTES;
      for (int end = at + usedBytes[index]; at < end; at += HEAD_BYTES + bytes.getChar(at + 8)) {
        view.limit(at + HEAD_BYTES + bytes.getChar(at + 8)).position(at + HEAD_BYTES);
        visitor.frame(bytes.getLong(at), PORTS[bytes.get(at + 10)], bytes.get(at + 11) == 1, view);
      }
    }
  }
}
