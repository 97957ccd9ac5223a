package flnet.gateway.opcua.space.history;

import flnet.gateway.core.history.Sample;
import flnet.gateway.core.history.Series;
import flnet.gateway.core.memory.Quality;
import java.util.Iterator;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;

/**
 * A tag's value at any one time, by Part 13's two kinds of bounding value. A value holds until the
 * next one, and never across a gap.
 */
final class Bounds {
  private Bounds() {}

  /** Returns the value of the last sample, or Bad_NoData if that is not usable. */
  static DataValue simple(Series series, long micros, AggregateRules rules) {
    Iterator<Sample> earlier = series.backFrom(micros);
    if (!earlier.hasNext()) {
      return Results.noData(micros);
    }
    Sample last = earlier.next();
    if (last.micros() == micros) {
      return Results.raw(last);
    }
    return rules.isUsable(last) ? held(series, last, micros, false) : Results.noData(micros);
  }

  /** Returns the last usable value, which is Uncertain if others have come since. */
  static DataValue interpolated(Series series, long micros, AggregateRules rules) {
    boolean skipped = false;
    for (Iterator<Sample> earlier = series.backFrom(micros); earlier.hasNext(); skipped = true) {
      Sample sample = earlier.next();
      if (sample.isGap()) {
        break;
      }
      if (rules.isUsable(sample)) {
        return sample.micros() == micros
            ? Results.raw(sample)
            : held(series, sample, micros, skipped);
      }
    }
    return Results.noData(micros);
  }

  private static DataValue held(Series series, Sample last, long micros, boolean skipped) {
    boolean sure =
        !skipped && last.quality() == Quality.GOOD && micros <= series.knownUntilMicros();
    return Results.of(
        last, (sure ? Results.GOOD : Results.UNCERTAIN) | Results.INTERPOLATED, micros);
  }
}
