package flnet.gateway.core.ring;

import flnet.gateway.core.Internal;
import flnet.gateway.core.NodeClock;
import flnet.gateway.core.wire.CyclicSet;
import flnet.gateway.core.wire.Frame;
import flnet.gateway.core.wire.FrameWriter;

/**
 * How long frames take to leave this machine, and so how long a turn takes.
 *
 * @param megabitsPerSecond the link's speed; 0 if frames take no time, as on loopback
 * @param timerSlackMicros how much longer than asked each frame interval may turn out
 */
@Internal
public record LinkTiming(int megabitsPerSecond, int timerSlackMicros) {
  /**
   * What each frame adds on the wire: the preamble, the Ethernet, IP and UDP headers, the checksum
   * and Ethernet's own gap.
   */
  private static final int OVERHEAD_BYTES = 66;

  /** The size of a full ACK block, which any turn may have to carry. */
  private static final int ACK_BYTES =
      FrameWriter.MAX_FRAME_BYTES - Frame.HEADER_BYTES - CyclicSet.FRAGMENT_BYTES;

  /** The size of the largest message: a vendor message with its 16-byte key and 1024 bytes. */
  private static final int MESSAGE_BYTES = Frame.HEADER_BYTES + 16 + 1024;

  /** A recommended watchdog leaves at least this much for the delays of the machine. */
  private static final int SPARE_MILLIS = 10;

  /**
   * Returns the part of a token watchdog that a turn may use. It keeps back 5 %, and at most 2 ms,
   * because the other nodes may have seen the token and started their timers earlier.
   */
  static long usableNanos(int watchdogMillis) {
    long nanos = watchdogMillis * NodeClock.NANOS_PER_MILLI;
    return nanos - Math.min(nanos / 20, 2 * NodeClock.NANOS_PER_MILLI);
  }

  /** Returns the time on the wire of a frame whose size, with its FL-net header, is given. */
  public long frameNanos(int frameBytes) {
    return onWireNanos(frameBytes + OVERHEAD_BYTES);
  }

  /**
   * Returns the time from a token's arrival to the end of the token that passes it on, for a node
   * that sends this many words of cyclic data.
   */
  public long turnNanos(int words, int intervalMicros, boolean withMessage) {
    int frames = CyclicSet.fragmentCount(2 * words) + 1;
    long gapNanos = intervalMicros == 0 ? 0 : (intervalMicros + timerSlackMicros) * 1000L;
    long bytes = frames * (long) (Frame.HEADER_BYTES + OVERHEAD_BYTES) + 2L * words + ACK_BYTES;
    long messageNanos = withMessage ? gapNanos + frameNanos(MESSAGE_BYTES) : 0;
    return frames * gapNanos + onWireNanos(bytes) + messageNanos;
  }

  /** Whether a turn, as {@link #turnNanos} works it out, ends within this token watchdog. */
  public boolean fits(int watchdogMillis, int words, int intervalMicros, boolean withMessage) {
    return turnNanos(words, intervalMicros, withMessage) < usableNanos(watchdogMillis);
  }

  /**
   * Returns a token watchdog with room for a message and for delays, rounded up to 10 ms and at
   * most 255 ms.
   */
  public int recommendedWatchdogMillis(int words, int intervalMicros) {
    long millis = turnNanos(words, intervalMicros, true) / NodeClock.NANOS_PER_MILLI + SPARE_MILLIS;
    return (int) Math.min(255, (millis / 10 + 1) * 10);
  }

  private long onWireNanos(long bytes) {
    return megabitsPerSecond == 0 ? 0 : bytes * 8000 / megabitsPerSecond;
  }
}
