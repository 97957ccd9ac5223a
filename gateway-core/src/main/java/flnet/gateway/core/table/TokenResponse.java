package flnet.gateway.core.table;

import java.util.List;

/**
 * How long this node has held the token: from a token's arrival until the node passed it on, with
 * the ring's frame intervals. A turn that overran the watchdog counts with the time at which the
 * node gave it up. The figures start again when the log is cleared.
 *
 * @param counts the turns in each bucket of {@link #BOUNDS_MICROS}, and last those above them all
 * @param totalMicros the sum of all turns
 * @param worstMicros the longest of all turns
 * @param recentWorstMicros the longest turn of the last minute or so; 0 if there was none
 * @param watchdogMicros this node's token watchdog time, TW
 */
public record TokenResponse(
    List<Long> counts,
    double totalMicros,
    double worstMicros,
    double recentWorstMicros,
    double watchdogMicros) {
  /** The longest time that each bucket takes. A bucket starts where the one before it ends. */
  public static final List<Integer> BOUNDS_MICROS =
      List.of(20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000, 20_000, 50_000, 100_000, 200_000);

  public TokenResponse {
    counts = List.copyOf(counts);
  }

  /** The number of turns that have been timed. */
  public long turns() {
    return counts.stream().mapToLong(Long::longValue).sum();
  }

  /** What the longest recent turn left of the watchdog. It is negative after a long overrun. */
  public double marginMicros() {
    return watchdogMicros - recentWorstMicros;
  }
}
