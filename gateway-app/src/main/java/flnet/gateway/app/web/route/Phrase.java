package flnet.gateway.app.web.route;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An English wording and its translation. In the English, {@code {1}} stands for text that is kept
 * as it is, {@code {1#}} for one such word, and {@code {1*}} for a message that is translated in
 * its turn. The translation has {@code {1}} for each. The case of the first letter does not count.
 */
final class Phrase {
  private static final Pattern SLOT = Pattern.compile("\\{(\\d)([*#]?)}");

  private static final Pattern CLAUSE_END = Pattern.compile("[;.]( |$)");

  private final String english;
  private final String translation;

  /** The fixed texts around the slots, and so one more than those. */
  private final List<String> fixed;

  private final List<MatchResult> slots;

  Phrase(String english, String translation) {
    this.english = english;
    this.translation = translation;
    fixed = List.of(SLOT.split(english, -1));
    slots = SLOT.matcher(english).results().toList();
  }

  /**
   * Reads a resource in which each English line is followed by its translation. Empty lines and
   * those that start with # are left out. The result has first the phrases that start with fixed
   * text, so that a slot takes no more than it must, and among them those with more of it.
   */
  static List<Phrase> load(String resource) {
    try (InputStream in = Objects.requireNonNull(Phrase.class.getResourceAsStream(resource))) {
      List<String> lines =
          new String(in.readAllBytes(), StandardCharsets.UTF_8)
              .lines()
              .filter(line -> !line.isEmpty() && !line.startsWith("#"))
              .toList();
      return IntStream.range(0, lines.size() / 2)
          .mapToObj(i -> new Phrase(lines.get(2 * i), lines.get(2 * i + 1)))
          .sorted(
              Comparator.comparing((Phrase phrase) -> phrase.fixed.get(0).isEmpty())
                  .thenComparingInt(phrase -> -String.join("", phrase.fixed).length()))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  String english() {
    return english;
  }

  String translation() {
    return translation;
  }

  /** Returns false if the text cannot fit, which is quick to tell. */
  boolean mayFit(String text) {
    String start = fixed.get(0);
    return text.regionMatches(true, 0, start, 0, start.length())
        && (slots.isEmpty() || text.endsWith(fixed.get(slots.size())))
        && fixed.subList(1, fixed.size()).stream().allMatch(text::contains);
  }

  /**
   * Returns the translation of a text that {@link #mayFit}, or null if it does not fit after all.
   *
   * @param inner translates a part, and gives null if it cannot
   * @param mayTry is asked before each attempt, and ends the search once it says no
   */
  @Nullable String apply(
      String text, Function<String, @Nullable String> inner, BooleanSupplier mayTry) {
    Map<String, String> values = new HashMap<>();
    return fill(text, fixed.get(0).length(), 0, values, inner, mayTry)
        ? SLOT.matcher(translation)
            .replaceAll(slot -> Matcher.quoteReplacement(values.getOrDefault(slot.group(1), "")))
        : null;
  }

  /**
   * Returns whether a slot ends the English and not the translation. It must then take no further
   * clause.
   */
  private boolean isInverted(int slot) {
    return slots.get(slot).end() == english.length()
        && !translation.endsWith("{" + slots.get(slot).group(1) + "}");
  }

  /** Fills the slots from this one on, and tries each place at which the slot could end. */
  private boolean fill(
      String text,
      int from,
      int slot,
      Map<String, String> values,
      Function<String, @Nullable String> inner,
      BooleanSupplier mayTry) {
    if (slot == slots.size()) {
      return from == text.length();
    }
    String after = fixed.get(slot + 1);
    int start = slot == slots.size() - 1 ? Math.max(from, text.length() - after.length()) : from;
    for (int end = text.indexOf(after, start);
        end >= 0 && mayTry.getAsBoolean();
        end = end == text.length() ? -1 : text.indexOf(after, end + 1)) {
      String part = text.substring(from, end);
      String kind = slots.get(slot).group(2);
      if ((kind.equals("#") && part.contains(" "))
          || (isInverted(slot) && CLAUSE_END.matcher(part).find())) {
        return false;
      }
      String value = kind.equals("*") ? inner.apply(part) : part;
      if (value != null && fill(text, end + after.length(), slot + 1, values, inner, mayTry)) {
        values.put(slots.get(slot).group(1), value);
        return true;
      }
    }
    return false;
  }
}
