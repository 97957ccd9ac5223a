package flnet.gateway.opcua.space.history;

import flnet.gateway.core.history.Sample;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.opcua.space.model.Values;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.jspecify.annotations.Nullable;

/**
 * The aggregates that are worked out from the samples within an interval alone. NaN counts as Bad
 * where a number is needed.
 */
final class Tally {
  private final Interval interval;
  private final boolean needsNumbers;
  private final Interval.Coverage coverage;
  private int all;
  private int good;
  private int bad;
  private double sum;
  private @Nullable Sample first;
  private @Nullable Sample last;
  private final Extreme least = new Extreme(-1);
  private final Extreme most = new Extreme(1);

  /** The first sample with the least or the greatest value. */
  private static final class Extreme {
    private final int sign;
    private @Nullable Sample sample;
    private boolean repeated;

    Extreme(int sign) {
      this.sign = sign;
    }

    void add(Sample next) {
      if (sample == null || sign * next.number() > sign * sample.number()) {
        sample = next;
        repeated = false;
      } else {
        repeated |= next.number() == sample.number();
      }
    }
  }

  Tally(Interval interval, boolean needsNumbers) {
    this.interval = interval;
    this.needsNumbers = needsNumbers;
    coverage = interval.visit(this::add);
  }

  DataValue average() {
    return good == 0
        ? Results.noData(interval.stampMicros())
        : Results.calculated(
            sum / good, interval.rules().status(good, bad, all), 0, interval.stampMicros());
  }

  DataValue count() {
    return coverage.recorded()
        ? Results.calculated(
            good,
            interval.rules().status(good, bad, all),
            coverage.partialBits(),
            interval.stampMicros())
        : Results.noData(interval.stampMicros());
  }

  DataValue minimum() {
    return extreme(least);
  }

  DataValue maximum() {
    return extreme(most);
  }

  DataValue start() {
    return edge(first);
  }

  DataValue end() {
    return edge(last);
  }

  private void add(Sample sample) {
    first = first == null ? sample : first;
    last = sample;
    all++;
    if (!interval.rules().isUsable(sample) || (needsNumbers && Double.isNaN(sample.number()))) {
      bad++;
    } else if (sample.quality() == Quality.GOOD) {
      good++;
      sum += sample.number();
      least.add(sample);
      most.add(sample);
    }
  }

  private DataValue extreme(Extreme found) {
    Sample sample = found.sample;
    if (sample == null) {
      return Results.noData(interval.stampMicros());
    }
    int bits =
        (sample.micros() == interval.stampMicros() ? 0 : Results.CALCULATED)
            | (found.repeated ? Results.MULTIPLE : 0)
            | coverage.partialBits();
    return Results.of(
        sample, (bad == 0 ? Results.GOOD : Results.UNCERTAIN) | bits, interval.stampMicros());
  }

  private DataValue edge(@Nullable Sample sample) {
    return sample == null
        ? Results.noData(interval.stampMicros())
        : Results.of(
            sample,
            Values.status(sample).value() | (sample.value() == null ? 0 : coverage.partialBits()),
            sample.micros());
  }
}
