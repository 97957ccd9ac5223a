package flnet.gateway.core.memory;

import flnet.gateway.core.NodeClock;

/**
 * Gives times of day that can be compared even if the clock is set back. A stamp holds the
 * milliseconds since the epoch in its low bits, and above them how often the clock has gone back.
 * So the later of two stamps is always the larger. Only the ring thread makes stamps.
 */
final class Stamps {
  private static final int MILLIS_BITS = 44;
  private static final long MILLIS_MASK = (1L << MILLIS_BITS) - 1;
  private static final long MAX_STEPS = Long.MAX_VALUE >>> MILLIS_BITS;

  private final NodeClock clock;
  private long lastMillis;
  private long steps;

  Stamps(NodeClock clock) {
    this.clock = clock;
  }

  /** The time of day that a stamp holds, in milliseconds since the epoch. */
  static long millis(long stamp) {
    return stamp & MILLIS_MASK;
  }

  /** Whether the clock was not set back between two stamps. */
  static boolean onSameClock(long one, long other) {
    return one >>> MILLIS_BITS == other >>> MILLIS_BITS;
  }

  long now() {
    long millis = millis(clock.epochMillis());
    if (millis < lastMillis && steps < MAX_STEPS) {
      steps++;
    }
    lastMillis = millis;
    return steps << MILLIS_BITS | millis;
  }
}
