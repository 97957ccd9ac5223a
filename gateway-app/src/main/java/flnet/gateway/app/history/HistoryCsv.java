package flnet.gateway.app.history;

import de.siegmar.fastcsv.writer.CsvWriter;
import flnet.gateway.app.config.hocon.Hocon;
import flnet.gateway.app.taglist.CellText;
import flnet.gateway.app.taglist.CsvExport;
import flnet.gateway.core.history.Archive;
import flnet.gateway.core.history.Sample;
import flnet.gateway.opcua.security.LogText;
import flnet.gateway.opcua.space.model.Values;
import java.io.IOException;
import java.io.Writer;
import java.math.BigInteger;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes the samples of several tags as one table, in the order of their times. */
final class HistoryCsv {
  private static final DateTimeFormatter TIME =
      new DateTimeFormatterBuilder()
          .appendPattern("uuuu-MM-dd'T'HH:mm:ss")
          .appendFraction(ChronoField.NANO_OF_SECOND, 3, 6, true)
          .appendOffset("+HH:MM", "Z")
          .toFormatter(Locale.ROOT);

  /** A spreadsheet keeps this many digits of a number, and would round a longer whole number. */
  private static final int EXACT_DIGITS = 15;

  /** The next sample of the tag at an index, and those after it. */
  private record Head(int index, Sample sample, Iterator<Sample> rest) {}

  private HistoryCsv() {}

  /**
   * Writes the samples from {@code fromMicros} up to, and not with, {@code toMicros}, and returns
   * how many there were.
   *
   * @param broken says that the output has failed, so that the rest need not be read
   */
  static long write(
      Archive archive,
      List<String> paths,
      long fromMicros,
      long toMicros,
      ZoneId zone,
      Writer out,
      BooleanSupplier broken)
      throws IOException {
    Queue<Head> heads =
        new PriorityQueue<>(
            Comparator.<Head>comparingLong(head -> head.sample().micros())
                .thenComparingInt(Head::index));
    for (int i = 0; i < paths.size(); i++) {
      advance(heads, i, archive.series(paths.get(i)).from(fromMicros), toMicros);
    }
    List<String> names = paths.stream().map(path -> CellText.write(path, false)).toList();
    CsvWriter csv = CsvExport.begin(out);
    csv.writeRecord("time", "tag", "value", "status");
    long rows = 0;
    for (; !heads.isEmpty() && (rows % 10_000 != 0 || !broken.getAsBoolean()); rows++) {
      Head head = heads.remove();
      Sample sample = head.sample();
      csv.writeRecord(
          TIME.format(Instant.EPOCH.plus(sample.micros(), ChronoUnit.MICROS).atZone(zone)),
          names.get(head.index()),
          cell(sample.value()),
          LogText.status(Values.status(sample)));
      advance(heads, head.index(), head.rest(), toMicros);
    }
    csv.flush();
    return rows;
  }

  private static void advance(
      Queue<Head> heads, int index, Iterator<Sample> samples, long toMicros) {
    Sample next = samples.hasNext() ? samples.next() : null;
    if (next != null && next.micros() < toMicros) {
      heads.add(new Head(index, next, samples));
    }
  }

  private static String cell(@Nullable Object value) {
    if (value instanceof List<?> elements) {
      return elements.stream()
          .map(each -> each instanceof String text ? Hocon.quoted(text) : each.toString())
          .collect(Collectors.joining(", ", "[", "]"));
    }
    String text = value == null ? "" : value.toString();
    boolean asText =
        value instanceof String
            || ((value instanceof Long || value instanceof BigInteger)
                && text.replace("-", "").length() > EXACT_DIGITS)
            || text.equals("-Infinity");
    return asText ? CellText.write(text, false) : text;
  }
}
