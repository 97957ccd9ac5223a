package flnet.gateway.opcua.space.history;

import flnet.gateway.core.history.Sample;
import flnet.gateway.core.history.Series;
import java.util.Iterator;
import java.util.function.Consumer;

/**
 * One interval of an aggregate, with the data that it is worked out from.
 *
 * @param fromMicros its earliest time
 * @param toMicros the time after its latest
 * @param stampMicros its result's time, which is where the request enters it
 * @param cutShort whether it is shorter than the processing interval, as the last one may be
 */
record Interval(
    Series series,
    AggregateRules rules,
    long fromMicros,
    long toMicros,
    long stampMicros,
    boolean cutShort) {
  /**
   * How much of an interval was recorded.
   *
   * @param recorded whether any of it was
   * @param partialBits {@link Results#PARTIAL} unless all of it was, and it has the full length
   */
  record Coverage(boolean recorded, int partialBits) {}

  /** Gives a visitor each sample within the interval that is no gap, in order. */
  Coverage visit(Consumer<Sample> visitor) {
    Iterator<Sample> earlier = series.backFrom(fromMicros);
    boolean recorded =
        earlier.hasNext() && !earlier.next().isGap() && fromMicros <= series.knownUntilMicros();
    boolean whole = recorded && !cutShort && toMicros - 1 <= series.knownUntilMicros();
    for (Iterator<Sample> samples = series.from(fromMicros); samples.hasNext(); ) {
      Sample sample = samples.next();
      if (sample.micros() >= toMicros) {
        break;
      }
      if (sample.isGap()) {
        whole = false;
      } else {
        recorded = true;
        visitor.accept(sample);
      }
    }
    return new Coverage(recorded, whole ? 0 : Results.PARTIAL);
  }

  /** Returns how much of the time between two others lies within the interval. */
  long overlap(long startMicros, long endMicros) {
    return Math.max(0, Math.min(endMicros, toMicros) - Math.max(startMicros, fromMicros));
  }
}
