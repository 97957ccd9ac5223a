package flnet.gateway.opcua.space.history;

import flnet.gateway.core.history.Sample;
import flnet.gateway.core.memory.Quality;
import java.util.Iterator;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.jspecify.annotations.Nullable;

/**
 * Part 13's TimeAverage2, in which each value counts for as long as it held. Since the gateway
 * records every change, this is a tag's true mean. Time with no usable value is left out, and
 * counts as Bad for the status.
 */
final class SteppedAverage {
  private final Interval interval;
  private double area;
  private long usableMicros;
  private long goodMicros;

  /**
   * The sample that holds at the time up to which the others have been added, or null before the
   * first.
   */
  private @Nullable Sample holding;

  private SteppedAverage(Interval interval) {
    this.interval = interval;
  }

  static DataValue of(Interval interval) {
    return new SteppedAverage(interval).result();
  }

  private DataValue result() {
    Iterator<Sample> earlier = interval.series().backFrom(interval.fromMicros());
    holding = earlier.hasNext() ? earlier.next() : null;
    long recordedMicros = 0;
    Iterator<Sample> samples = interval.series().from(interval.fromMicros() + 1);
    while (holding == null ? samples.hasNext() : holding.micros() < interval.toMicros()) {
      Sample next = samples.hasNext() ? samples.next() : null;
      recordedMicros +=
          holdUntil(next == null ? interval.series().knownUntilMicros() : next.micros());
      holding = next;
    }
    if (usableMicros == 0) {
      return Results.noData(interval.stampMicros());
    }
    long allMicros = interval.toMicros() - interval.fromMicros();
    return Results.calculated(
        area / usableMicros,
        interval
            .rules()
            .status((double) goodMicros, (double) (allMicros - usableMicros), (double) allMicros),
        interval.cutShort() || recordedMicros < allMicros ? Results.PARTIAL : 0,
        interval.stampMicros());
  }

  /**
   * Adds the holding sample up to a time, and returns how much of the interval that has recorded.
   */
  private long holdUntil(long endMicros) {
    if (holding == null || holding.isGap()) {
      return 0;
    }
    long micros = interval.overlap(holding.micros(), endMicros);
    if (interval.rules().isUsable(holding) && Double.isFinite(holding.number())) {
      area += micros * holding.number();
      usableMicros += micros;
      goodMicros += holding.quality() == Quality.GOOD ? micros : 0;
    }
    return micros;
  }
}
