package flnet.gateway.opcua.space.history;

import flnet.gateway.core.history.Sample;
import flnet.gateway.core.memory.Quality;
import java.util.Iterator;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.jspecify.annotations.Nullable;

/**
 * Part 13's TimeAverage, which joins the usable samples with straight lines, also for a stepped
 * tag. A line that passes over other samples makes the result Uncertain. No line crosses a gap: the
 * last value before one holds until the gap, and the gap is left out.
 */
final class SlopedAverage {
  private final Interval interval;
  private double area;
  private long coveredMicros;
  private boolean uncertain;
  private boolean extrapolated;

  /** The start of the line that is being drawn, or null if none is. */
  private @Nullable Sample start;

  private boolean skipped;

  private SlopedAverage(Interval interval) {
    this.interval = interval;
  }

  static DataValue of(Interval interval) {
    return new SlopedAverage(interval).result();
  }

  private DataValue result() {
    start = lastUsable(interval.fromMicros());
    Iterator<Sample> samples =
        interval.series().from(start == null ? interval.fromMicros() : start.micros() + 1);
    boolean beyond = false;
    while (!beyond && samples.hasNext()) {
      Sample sample = samples.next();
      take(sample);
      beyond = (start == null ? sample.micros() : start.micros()) >= interval.toMicros();
    }
    if (!beyond && start != null && interval.fromMicros() <= interval.series().knownUntilMicros()) {
      extrapolate(start);
    }
    if (coveredMicros == 0) {
      return Results.noData(interval.stampMicros());
    }
    boolean incomplete =
        extrapolated || coveredMicros < interval.toMicros() - interval.fromMicros();
    return Results.calculated(
        area / coveredMicros,
        uncertain || incomplete ? Results.UNCERTAIN : Results.GOOD,
        incomplete || interval.cutShort() ? Results.PARTIAL : 0,
        interval.stampMicros());
  }

  private void take(Sample sample) {
    if (!sample.isGap() && !isUsable(sample)) {
      skipped = true;
      return;
    }
    if (start != null) {
      double slope = sample.isGap() ? 0 : slope(start, sample);
      add(start, slope, sample.micros(), sample.quality() == Quality.STOPPED);
    }
    start = sample.isGap() ? null : sample;
    skipped = false;
  }

  /**
   * Draws the line from the last usable sample to the interval's end. It is flat if that value is
   * known to have held.
   */
  private void extrapolate(Sample last) {
    long knownMicros = interval.series().knownUntilMicros();
    Sample before =
        interval.rules().slopesOn() && last.micros() >= knownMicros
            ? lastUsable(last.micros() - 1)
            : null;
    extrapolated = interval.toMicros() - 1 > knownMicros;
    add(last, before == null ? 0 : slope(before, last), interval.toMicros(), false);
  }

  private void add(Sample from, double slope, long endMicros, boolean endIsUncertain) {
    long micros = interval.overlap(from.micros(), endMicros);
    if (micros > 0) {
      double middle = Math.max(from.micros(), interval.fromMicros()) - from.micros() + micros / 2.0;
      area += micros * (from.number() + slope * middle);
      coveredMicros += micros;
      uncertain |= skipped || endIsUncertain || from.quality() == Quality.STOPPED;
    }
  }

  /** Returns the last usable sample up to a time, or null if there is none since the last gap. */
  private @Nullable Sample lastUsable(long micros) {
    for (Iterator<Sample> earlier = interval.series().backFrom(micros); earlier.hasNext(); ) {
      Sample sample = earlier.next();
      if (sample.isGap() || isUsable(sample)) {
        return sample.isGap() ? null : sample;
      }
    }
    return null;
  }

  private boolean isUsable(Sample sample) {
    return interval.rules().isUsable(sample) && Double.isFinite(sample.number());
  }

  private static double slope(Sample from, Sample to) {
    return (to.number() - from.number()) / (to.micros() - from.micros());
  }
}
