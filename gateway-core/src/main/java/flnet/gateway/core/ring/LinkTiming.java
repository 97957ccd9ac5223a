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
  /** The preamble, the Ethernet, IP and UDP headers, the checksum and Ethernet's own gap. */
  private static final int OVERHEAD_BYTES = 66;

  /** A full ACK block, which any turn may have to carry. */
  private static final int ACK_BYTES =
      FrameWriter.MAX_FRAME_BYTES - Frame.HEADER_BYTES - CyclicSet.FRAGMENT_BYTES;

  /** A vendor message is the largest: its key, and 1024 bytes. */
  private static final int MESSAGE_BYTES = Frame.HEADER_BYTES + 16 + 1024;

  /** A recommended watchdog leaves at least this much for the delays of the machine. */
  private static final int SPARE_MILLIS = 10;

  /** The part of a token watchdog that a turn may use, since others saw the token first. */
  static long usableNanos(int watchdogMillis) {
    long nanos = watchdogMillis * NodeClock.NANOS_PER_MILLI;
    return nanos - Math.min(nanos / 20, 2 * NodeClock.NANOS_PER_MILLI);
  }

  /** The time on the wire of a frame, its header included. */
  public long frameNanos(int frameBytes) {
    return onWireNanos(frameBytes + OVERHEAD_BYTES);
  }

  /** The time from a token's arrival to the end of the token that passes it on. */
  public long turnNanos(int words, int intervalMicros, boolean withMessage) {
    int frames = CyclicSet.fragmentCount(2 * words) + 1;
    long gapNanos = intervalMicros == 0 ? 0 : (intervalMicros + timerSlackMicros) * 1000L;
    long bytes = frames * (long) (Frame.HEADER_BYTES + OVERHEAD_BYTES) + 2L * words + ACK_BYTES;
    long messageNanos = withMessage ? gapNanos + frameNanos(MESSAGE_BYTES) : 0;
    return frames * gapNanos + onWireNanos(bytes) + messageNanos;
  }

  /** Whether such a turn ends within this token watchdog. */
  public boolean fits(int watchdogMillis, int words, int intervalMicros, boolean withMessage) {
    return turnNanos(words, intervalMicros, withMessage) < usableNanos(watchdogMillis);
  }

  /** A round figure for the token watchdog, with room for a message and for delays. */
  public int recommendedWatchdogMillis(int words, int intervalMicros) {
    long millis = turnNanos(words, intervalMicros, true) / NodeClock.NANOS_PER_MILLI + SPARE_MILLIS;
    return (int) Math.min(255, (millis / 10 + 1) * 10);
  }

  private long onWireNanos(long bytes) {
    return megabitsPerSecond == 0 ? 0 : bytes * 8000 / megabitsPerSecond;
  }
}
