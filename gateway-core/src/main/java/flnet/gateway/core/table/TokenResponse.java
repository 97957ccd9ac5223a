package flnet.gateway.core.table;

import java.util.List;

/**
 * How long this node has held the token: from a token's arrival until the node passed it on,
 * including the ring's frame intervals. A turn that overran the watchdog counts with the time at
 * which the node gave it up. The figures start again when the log is cleared.
 *
 * @param counts the number of turns in each bucket of {@link #BOUNDS_MICROS}, and then the number
 *     of turns that were longer than the last bound
 * @param totalMicros the sum of all turns
 * @param worstMicros the longest of all turns
 * @param recentWorstMicros the longest turn of the last 60 to 70 seconds; 0 if there was none
 * @param watchdogMicros this node's token watchdog time (TW)
 */
public record TokenResponse(
    List<Long> counts,
    double totalMicros,
    double worstMicros,
    double recentWorstMicros,
    double watchdogMicros) {
  /** The inclusive upper bound of each bucket. A bucket starts where the one before it ends. */
  public static final List<Integer> BOUNDS_MICROS =
      List.of(20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000, 20_000, 50_000, 100_000, 200_000);

  public TokenResponse {
    counts = List.copyOf(counts);
  }

  /** Returns the number of turns that have been timed. */
  public long turns() {
    return counts.stream().mapToLong(Long::longValue).sum();
  }

  /**
   * Returns how much of the token watchdog the longest recent turn left unused. The margin is
   * negative if that turn took longer than the watchdog.
   */
  public double marginMicros() {
    return watchdogMicros - recentWorstMicros;
  }
}
