package flnet.gateway.app.web.commissioning;

import flnet.gateway.core.history.Sample;
import flnet.gateway.core.history.Series;
import flnet.gateway.core.memory.Quality;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A tag's history over some time, thinned out to what a picture can show. Each column keeps its
 * least, its greatest and its last value, so a pulse of one turn still shows in a trend of a day.
 *
 * @param lines the stretches in which the tag had a value, the earliest first. What lies between
 *     two of them is a gap.
 * @param cutAtMillis the time before which there were too many samples to read; null if all were
 *     read
 */
record Trend(List<Line> lines, @Nullable Double cutAtMillis) {
  /**
   * Values that each hold until the next.
   *
   * @param stopped whether their node was in STOP
   * @param points each a time in milliseconds since the epoch, and a value. The last one only ends
   *     the line.
   */
  record Line(boolean stopped, List<double[]> points) {}

  /** The samples of one column, as they are found from the latest to the earliest. */
  private static final class Column {
    private final Sample last;
    private Sample first;
    private @Nullable Sample least;
    private @Nullable Sample most;
    private @Nullable Sample missing;

    Column(Sample last) {
      this.last = last;
      first = last;
    }

    void add(Sample earlier) {
      first = earlier;
      if (!isDrawn(earlier)) {
        missing = earlier;
        return;
      }
      least = least == null || earlier.number() < least.number() ? earlier : least;
      most = most == null || earlier.number() > most.number() ? earlier : most;
    }

    Stream<Sample> kept() {
      return Stream.of(first, least, most, missing, last)
          .filter(Objects::nonNull)
          .distinct()
          .sorted(Comparator.comparingLong(Sample::micros));
    }
  }

  /**
   * Reads a series from its latest sample backwards, at most {@code maxSamples} of it, so that the
   * newest part is always there.
   */
  static Trend of(Series series, long fromMicros, long toMicros, int columns, long maxSamples) {
    long columnMicros = Math.max(1, (toMicros - fromMicros) / columns);
    Deque<Column> found = new ArrayDeque<>();
    Iterator<Sample> samples = series.backFrom(toMicros);
    long reachedMicros = toMicros + 1;
    for (long left = maxSamples;
        left > 0 && reachedMicros > fromMicros && samples.hasNext();
        left--) {
      Sample next = samples.next();
      Sample sample = next.micros() < fromMicros ? next.at(fromMicros) : next;
      // The columns lie on a fixed grid, so that a trend which moves with the time does not
      // flicker.
      if (found.isEmpty() || sample.micros() / columnMicros != reachedMicros / columnMicros) {
        found.addFirst(new Column(sample));
      }
      found.element().add(sample);
      reachedMicros = sample.micros();
    }
    boolean cut = reachedMicros > fromMicros && samples.hasNext();
    return new Trend(
        lines(
            found.stream().flatMap(Column::kept).toList(),
            Math.min(toMicros, series.knownUntilMicros())),
        cut ? reachedMicros / 1000.0 : null);
  }

  private static List<Line> lines(List<Sample> samples, long endMicros) {
    List<Line> lines = new ArrayList<>();
    Sample holding = null;
    for (Sample sample : samples) {
      boolean goesOn = holding != null && isDrawn(sample) && sample.quality() == holding.quality();
      if (holding != null && !goesOn) {
        extend(lines, holding.at(sample.micros()));
      }
      holding = isDrawn(sample) ? sample : null;
      if (holding != null) {
        if (!goesOn) {
          lines.add(new Line(sample.quality() == Quality.STOPPED, new ArrayList<>()));
        }
        extend(lines, sample);
      }
    }
    if (holding != null) {
      extend(lines, holding.at(Math.max(holding.micros(), endMicros)));
    }
    return lines;
  }

  private static void extend(List<Line> lines, Sample sample) {
    // A float32 is given with the digits that it shows, and not with those of the nearest double.
    double value =
        sample.value() instanceof Float single
            ? Double.parseDouble(single.toString())
            : sample.number();
    lines.get(lines.size() - 1).points().add(new double[] {sample.micros() / 1000.0, value});
  }

  private static boolean isDrawn(Sample sample) {
    return Double.isFinite(sample.number());
  }
}
