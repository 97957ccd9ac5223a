package flnet.gateway.core.ring;

import flnet.gateway.core.NodeClock;
import flnet.gateway.core.table.TokenResponse;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;

/**
 * Collects the lengths of this node's turns. The ring thread records them without waiting or
 * allocating, and any thread may read them.
 */
final class TurnTimes {
  private static final long[] BOUNDS_NANOS =
      TokenResponse.BOUNDS_MICROS.stream().mapToLong(micros -> micros * 1000L).toArray();

  /** The recent past is the present slice of time and the six before it: 60 to 70 seconds. */
  private static final int SLICES = 7;

  private static final long SLICE_NANOS = 10_000 * NodeClock.NANOS_PER_MILLI;

  private final int watchdogMillis;
  private final AtomicLongArray counts = new AtomicLongArray(BOUNDS_NANOS.length + 1);
  private final AtomicLong totalNanos = new AtomicLong();
  private final AtomicLong worstNanos = new AtomicLong();
  private final AtomicLongArray sliceNumbers = new AtomicLongArray(SLICES);
  private final AtomicLongArray sliceWorstNanos = new AtomicLongArray(SLICES);

  TurnTimes(int watchdogMillis) {
    this.watchdogMillis = watchdogMillis;
  }

  void record(long turnNanos, long nowNanos) {
    int bucket = 0;
    while (bucket < BOUNDS_NANOS.length && turnNanos > BOUNDS_NANOS[bucket]) {
      bucket++;
    }
    counts.incrementAndGet(bucket);
    totalNanos.addAndGet(turnNanos);
    worstNanos.set(Math.max(worstNanos.get(), turnNanos));
    long slice = nowNanos / SLICE_NANOS;
    int at = (int) (slice % SLICES);
    long earlierNanos = sliceNumbers.get(at) == slice ? sliceWorstNanos.get(at) : 0;
    sliceWorstNanos.set(at, Math.max(earlierNanos, turnNanos));
    sliceNumbers.set(at, slice);
  }

  void clear() {
    IntStream.range(0, counts.length()).forEach(bucket -> counts.set(bucket, 0));
    IntStream.range(0, SLICES).forEach(at -> sliceWorstNanos.set(at, 0));
    totalNanos.set(0);
    worstNanos.set(0);
  }

  TokenResponse read(long nowNanos) {
    long recentNanos =
        IntStream.range(0, SLICES)
            .filter(at -> nowNanos / SLICE_NANOS - sliceNumbers.get(at) < SLICES)
            .mapToLong(sliceWorstNanos::get)
            .reduce(0, Math::max);
    return new TokenResponse(
        IntStream.range(0, counts.length()).mapToObj(counts::get).toList(),
        totalNanos.get() / 1e3,
        worstNanos.get() / 1e3,
        recentNanos / 1e3,
        watchdogMillis * 1e3);
  }
}
