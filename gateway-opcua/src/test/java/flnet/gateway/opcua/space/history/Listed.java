package flnet.gateway.opcua.space.history;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.history.Sample;
import flnet.gateway.core.history.Series;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.opcua.space.model.Values;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.encoding.DefaultEncodingContext;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;

/**
 * A history in memory, and the answers to queries about it. Its times are seconds after {@link
 * #NOON}.
 */
record Listed(List<Sample> samples, long knownUntilMicros) implements Series {
  private static final long NOON = Instant.parse("2012-01-01T12:00:00Z").toEpochMilli() * 1000;

  /**
   * Reads samples such as {@code 10=7 40=bad 50=gap 70=8?}, of which the last is Uncertain. The
   * history is known up to its last sample.
   */
  static Listed of(String text) {
    List<Sample> samples =
        Stream.of(text.split(" ", -1)).map(each -> each.split("=", 2)).map(Listed::sample).toList();
    return new Listed(samples, samples.get(samples.size() - 1).micros());
  }

  static long micros(double seconds) {
    return NOON + Math.round(seconds * 1e6);
  }

  static DateTime time(double seconds) {
    return Values.timeOfMicros(micros(seconds));
  }

  static double seconds(DataValue value) {
    return (Values.micros(value.sourceTime(), false) - NOON) / 1e6;
  }

  /** Returns the answers up to the last, each with at most so many bytes of values. */
  static List<List<DataValue>> answers(long bytes, Predicate<Page> query) {
    List<List<DataValue>> answers = new ArrayList<>();
    for (boolean more = true; more; ) {
      assertThat(answers).hasSizeLessThan(100);
      Page page =
          new Page(
              DefaultEncodingContext.INSTANCE,
              new Effort(Long.MAX_VALUE),
              value -> value,
              bytes,
              bytes);
      more = query.test(page);
      answers.add(List.of(page.data().getDataValues()));
    }
    return answers;
  }

  Listed knownUntil(double seconds) {
    return new Listed(samples, micros(seconds));
  }

  @Override
  public Iterator<Sample> from(long micros) {
    return samples.stream().filter(sample -> sample.micros() >= micros).iterator();
  }

  @Override
  public Iterator<Sample> backFrom(long micros) {
    return samples.stream()
        .filter(sample -> sample.micros() <= micros)
        .sorted(Comparator.comparingLong(Sample::micros).reversed())
        .iterator();
  }

  private static Sample sample(String[] parts) {
    long micros = micros(Double.parseDouble(parts[0]));
    return switch (parts[1]) {
      case "gap" -> Sample.gap(micros);
      case "bad" -> new Sample(micros, Quality.NO_COMMUNICATION, null, null);
      default ->
          new Sample(
              micros,
              parts[1].endsWith("?") ? Quality.STOPPED : Quality.GOOD,
              TagType.FLOAT64,
              Double.parseDouble(parts[1].replace("?", "")));
    };
  }
}
