package flnet.gateway.app.config.text;

import flnet.gateway.core.Internal;
import java.text.Normalizer;
import java.util.Collection;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Compares words as people type them. */
@Internal
public final class Spelling {
  private static final Pattern WITH_MARKS = Pattern.compile("\\P{M}\\p{M}+");

  /** The most text that is normalised at once. It is more than any name or keyword has. */
  private static final int PIECE_CHARS = 256;

  private Spelling() {}

  /**
   * Joins a letter and its accent or voicing mark, which macOS may store apart. Normalising the
   * whole text would also replace some kanji of code page 932.
   */
  public static String composed(String text) {
    if (isSimple(text)
        || (text.length() <= PIECE_CHARS && Normalizer.isNormalized(text, Normalizer.Form.NFC))) {
      return text;
    }
    return WITH_MARKS
        .matcher(text)
        .replaceAll(
            letter -> Matcher.quoteReplacement(normalized(letter.group(), Normalizer.Form.NFC)));
  }

  /** Returns whether a character is a space, including full-width, no-break and invisible ones. */
  public static boolean isSpace(int character) {
    // Printable ASCII, kana and kanji are nearly all that a large list has.
    if ((character > ' ' && character < 0x80) || (character > 0x3000 && character < 0xFEFF)) {
      return false;
    }
    return Character.isWhitespace(character)
        || Character.isSpaceChar(character)
        || character == 0xFEFF
        || character == 0x200B;
  }

  public static String trim(String text) {
    int start = 0;
    int end = text.length();
    while (start < end && isSpace(text.charAt(start))) {
      start++;
    }
    while (end > start && isSpace(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(start, end);
  }

  /**
   * Returns whether some character of a text passes a test. It is several times quicker than a
   * stream.
   */
  public static boolean has(String text, IntPredicate test) {
    for (int i = 0; i < text.length(); ) {
      int character = text.codePointAt(i);
      if (test.test(character)) {
        return true;
      }
      i += Character.charCount(character);
    }
    return false;
  }

  /** Removes every space and line break. */
  public static String withoutSpaces(String text) {
    StringBuilder kept = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      if (!isSpace(text.charAt(i))) {
        kept.append(text.charAt(i));
      }
    }
    return kept.length() == text.length() ? text : kept.toString();
  }

  /** Trimmed, in lower case, and with full-width characters and the minus sign as ASCII. */
  public static String plain(String text) {
    return normalized(trim(text), Normalizer.Form.NFKC).replace('−', '-').toLowerCase(Locale.ROOT);
  }

  /** As {@link #plain}, with nothing between the words: {@code Word_Block} is {@code wordblock}. */
  public static String squeezed(String text) {
    return withoutSpaces(plain(text)).replace("-", "").replace("_", "").replace(".", "");
  }

  /** The known word that {@code word} is most likely a slip for, if any is close. */
  public static Optional<String> nearest(String word, Collection<String> known) {
    String typed = squeezed(word);
    String best = null;
    int bestDistance = Math.min(4, 2 + typed.length() / 5);
    for (String candidate : known) {
      String target = squeezed(candidate);
      if (Math.abs(target.length() - typed.length()) < bestDistance) {
        int distance = distance(typed, target);
        if (distance < bestDistance) {
          best = candidate;
          bestDistance = distance;
        }
      }
    }
    return Optional.ofNullable(best)
        .or(() -> known.stream().filter(key -> isPartOf(typed, squeezed(key))).findFirst());
  }

  /** The end of a message about an unknown word: the nearest one, or else all of them. */
  public static String advice(String word, Collection<String> known) {
    return nearest(word, known)
        .map(near -> "did you mean \"" + near + "\"?")
        .orElseGet(() -> "use one of " + String.join(", ", known));
  }

  /** Normalises text in pieces, because the JDK takes quadratic time on a long run of accents. */
  private static String normalized(String text, Normalizer.Form form) {
    if (isSimple(text)) {
      return text;
    }
    if (text.length() <= PIECE_CHARS) {
      return Normalizer.normalize(text, form);
    }
    StringBuilder result = new StringBuilder();
    int start = 0;
    while (start < text.length()) {
      int end = Math.min(text.length(), start + PIECE_CHARS);
      if (end < text.length() && Character.isLowSurrogate(text.charAt(end))) {
        end++;
      }
      result.append(Normalizer.normalize(text.substring(start, end), form));
      start = end;
    }
    return result.toString();
  }

  /**
   * Returns whether a text has only ASCII, kana with no separate marks, and the common kanji. No
   * form of normalising changes those, and most cells of a large list have nothing else.
   */
  private static boolean isSimple(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c >= 0x80
          && !(c >= 0x3041 && c <= 0x3096)
          && !(c >= 0x30A1 && c <= 0x30FC)
          && !(c >= 0x4E00 && c <= 0x9FFF)) {
        return false;
      }
    }
    return true;
  }

  /**
   * Returns whether one word contains the other, and both have at least four letters. So {@code
   * desc} suggests the key "description", and {@code datatype} suggests the key "type".
   */
  private static boolean isPartOf(String typed, String key) {
    return Math.min(typed.length(), key.length()) >= 4
        && (key.contains(typed) || typed.contains(key));
  }

  /**
   * Returns the edit distance: how many characters must be added, dropped, changed or swapped with
   * a neighbour to turn one word into the other.
   */
  private static int distance(String from, String to) {
    int[][] cost = new int[from.length() + 1][to.length() + 1];
    for (int i = 0; i <= from.length(); i++) {
      for (int j = 0; j <= to.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int change = from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1;
        cost[i][j] =
            Math.min(cost[i - 1][j - 1] + change, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && from.charAt(i - 1) == to.charAt(j - 2)
            && from.charAt(i - 2) == to.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[from.length()][to.length()];
  }
}
