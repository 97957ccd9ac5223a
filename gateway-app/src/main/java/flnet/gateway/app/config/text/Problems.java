package flnet.gateway.app.config.text;

import flnet.gateway.core.Internal;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Collects errors and warnings, and gives them as lines in the order of their files. */
@Internal
public final class Problems {
  private static final int MAX_ERRORS = 1000;
  private static final int MAX_WARNINGS = 100;
  private static final int MAX_QUOTED_CHARS = 60;
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

  private final Report errors = new Report(MAX_ERRORS, "errors");
  private final Report warnings = new Report(MAX_WARNINGS, "warnings");

  /** A user's text in quotes, cut short if it is long. */
  public static String quote(String text) {
    boolean cut = text.length() > MAX_QUOTED_CHARS;
    return '"' + (cut ? text.substring(0, MAX_QUOTED_CHARS) + "..." : text) + '"';
  }

  public void error(Place place, String message) {
    errors.add(place, message);
  }

  public void error(UnreadableException failure) {
    errors.add(failure.place(), String.valueOf(failure.getMessage()));
  }

  public void warning(Place place, String message) {
    warnings.add(place, message);
  }

  public boolean hasErrors() {
    return !errors.entries.isEmpty();
  }

  public List<String> errors() {
    return errors.lines("");
  }

  public List<String> warnings() {
    return warnings.lines("warning: ");
  }

  /** Returns the errors in the order of {@link #errors}, each with its place apart. */
  public List<Entry> errorEntries() {
    return errors.sorted().toList();
  }

  /** Returns the warnings as {@link #errorEntries} returns the errors. */
  public List<Entry> warningEntries() {
    return warnings.sorted().toList();
  }

  /** Returns how many errors there are, with those past the limit of 1,000 that are kept. */
  public int errorCount() {
    return errors.entries.size() + errors.leftOut;
  }

  /** An error or a warning. */
  public record Entry(Place place, String message) {
    /**
     * Formats the entry with its control characters escaped, so that a name cannot start a new line
     * or drive the terminal.
     */
    private String line(String prefix) {
      return CONTROL
          .matcher(place + ": " + prefix + message)
          .replaceAll(
              found ->
                  Matcher.quoteReplacement(
                      String.format(Locale.ROOT, "\\u%04x", found.group().codePointAt(0))));
    }
  }

  private static final class Report {
    private final Set<Entry> entries = new LinkedHashSet<>();
    private final Map<String, Integer> fileOrder = new HashMap<>();
    private final int limit;
    private final String kind;
    private int leftOut;

    Report(int limit, String kind) {
      this.limit = limit;
      this.kind = kind;
    }

    void add(Place place, String message) {
      if (entries.size() == limit) {
        leftOut++;
        return;
      }
      fileOrder.putIfAbsent(place.file(), fileOrder.size());
      entries.add(new Entry(place, message));
    }

    Stream<Entry> sorted() {
      return entries.stream()
          .sorted(
              Comparator.comparingInt((Entry e) -> fileOrder.getOrDefault(e.place().file(), 0))
                  .thenComparingInt(e -> e.place().line()));
    }

    List<String> lines(String prefix) {
      Stream<String> lines = sorted().map(entry -> entry.line(prefix));
      String rest = "and " + leftOut + " more " + kind;
      return (leftOut == 0 ? lines : Stream.concat(lines, Stream.of(rest))).toList();
    }
  }
}
