package flnet.gateway.app.config.hocon;

import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigUtil;
import flnet.gateway.app.config.hocon.Expression.Substitution;
import flnet.gateway.app.config.text.Place;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.config.text.Spelling;
import flnet.gateway.app.config.text.UnreadableException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Cuts keys and values out of a file, and reports what HOCON would silently misread. */
final class Scanner {
  private static final Pattern PLAIN_KEY = Pattern.compile("[\\p{L}\\p{N}_-]+");
  private static final Pattern DRIVE_ESCAPE =
      Pattern.compile("(?<![A-Za-z0-9])[A-Za-z]:\\\\[tnbfr]");
  private static final String WRONG_QUOTES = "'‘“”＂";
  private static final String BACKSLASH =
      "a backslash in quotes starts an escape, so that \\t is a tab and \\n a new line; write / or \\\\ in its place";

  private final Cursor cursor;
  private final Problems problems;
  private boolean faulty;

  Scanner(Cursor cursor, Problems problems) {
    this.cursor = cursor;
    this.problems = problems;
  }

  /** The text of a key, up to whatever ends it; empty if there is none. */
  String keySource() {
    faulty = false;
    int start = cursor.position();
    while ("=:{}[],\n\0".indexOf(cursor.peek()) < 0
        && !cursor.sees("+=")
        && !cursor.seesComment()) {
      if (cursor.peek() == '"') {
        skipQuoted();
      } else {
        cursor.advance();
      }
    }
    Budget.checkLength(cursor.position() - start, cursor.place());
    return cursor.since(start);
  }

  /** The names in a key such as {@code tags."No.1"}, or null after an error. */
  @Nullable List<String> path(String source, Place place) {
    if (PLAIN_KEY.matcher(source).matches()) {
      return List.of(source);
    }
    Budget.checkNesting(
        (int) source.chars().filter(c -> c == '.').count() / Budget.MAX_NESTING, place);
    try {
      return ConfigUtil.splitPath(source);
    } catch (ConfigException e) {
      problems.error(
          place,
          Problems.quote(source)
              + " cannot be a key; put a name with dots or other punctuation in double quotes");
      return null;
    }
  }

  /**
   * A value, up to a brace or the end of its field; null after an error.
   *
   * @param prose whether the key takes free text, of which {@code #1} could well be a part
   */
  @Nullable Expression expression(boolean prose) {
    faulty = false;
    Place place = cursor.place();
    int start = cursor.position();
    List<Substitution> substitutions = new ArrayList<>(0);
    boolean bare = true;
    int openLists = 0;
    if (WRONG_QUOTES.indexOf(cursor.peek()) >= 0) {
      fault(cursor.peek() + " does not quote text here; use the ASCII double quote \"");
    }
    while ("{}\0".indexOf(cursor.peek()) < 0
        && (openLists > 0 || ",\n".indexOf(cursor.peek()) < 0)) {
      char next = cursor.peek();
      if (cursor.sees("${")) {
        substitution().ifPresent(substitutions::add);
        continue;
      }
      if (cursor.seesComment() && !cutsValue(start, prose)) {
        if (openLists == 0) {
          break;
        }
        cursor.skipLine();
      } else if (next == '"') {
        skipQuoted();
      } else {
        openLists += next == '[' ? 1 : next == ']' && openLists > 0 ? -1 : 0;
        Budget.checkNesting(openLists, place);
        cursor.advance();
      }
      bare &= Spelling.isSpace(next);
    }
    if (openLists > 0) {
      throw new UnreadableException(
          place, "this list has no closing ], or has a block in it; write it like [1, 2]");
    }
    Budget.checkLength(cursor.position() - start, place);
    return faulty ? null : new Expression(cursor.since(start), substitutions, bare, place);
  }

  /** Reports a comment that looks like the rest of an unquoted value, and returns true if so. */
  private boolean cutsValue(int start, boolean prose) {
    char before = cursor.peek(-1);
    boolean hash = cursor.peek() == '#';
    char after = cursor.peek(hash ? 1 : 2);
    if (Spelling.isSpace(after) || after == Cursor.END) {
      return false;
    }
    boolean joined = !Spelling.isSpace(before) && "\"[],}".indexOf(before) < 0;
    if (!joined
        && !(prose && hash && Character.isDigit(after) && !cursor.since(start).endsWith("\""))) {
      return false;
    }
    if (!faulty) {
      String kept = cursor.since(start);
      fault(
          (hash ? "#" : "//")
              + " starts a comment, which would leave only "
              + Problems.quote(kept)
              + (hash && Spelling.plain(kept).endsWith("16")
                  ? "; write hexadecimal like 0x1F"
                  : "; put the value in double quotes, or a space around the comment's mark"));
    }
    return true;
  }

  private Optional<Substitution> substitution() {
    cursor.take("${");
    boolean optional = cursor.take("?");
    boolean wasFaulty = faulty;
    String source = keySource();
    faulty |= wasFaulty;
    if (!cursor.take("}")) {
      throw new UnreadableException(
          cursor.place(), "this substitution has no closing }; write it like ${name}");
    }
    List<String> path = faulty ? null : path(source, cursor.place());
    faulty = path == null;
    return Optional.ofNullable(path).map(names -> new Substitution(names, optional));
  }

  private void skipQuoted() {
    if (cursor.sees("\"\"\"")) {
      skipTripleQuoted();
      return;
    }
    int start = cursor.position();
    boolean escapes = false;
    cursor.advance();
    while (!cursor.take("\"")) {
      if (cursor.peek() == '\n' || cursor.peek() == Cursor.END) {
        unclosed(cursor.since(start));
        return;
      }
      if (cursor.take("\\")) {
        escapes = true;
        skipEscape();
      } else {
        if (cursor.peek() < ' ') {
          fault("a tab or control character cannot be in quotes; remove it, or write a tab as \\t");
        }
        cursor.advance();
      }
    }
    if (escapes && DRIVE_ESCAPE.matcher(cursor.since(start)).find()) {
      fault(BACKSLASH);
    }
  }

  private void skipEscape() {
    boolean unicode =
        cursor.peek() == 'u'
            && IntStream.rangeClosed(1, 4).allMatch(i -> HexFormat.isHexDigit(cursor.peek(i)));
    if (unicode || "\"\\/bfnrt".indexOf(cursor.peek()) >= 0) {
      cursor.advance();
    } else {
      fault(BACKSLASH);
    }
  }

  private void unclosed(String text) {
    String why =
        text.contains("\\\"") ? BACKSLASH : "this text has no closing \"; add it on the same line";
    if (text.chars().anyMatch(c -> "{}[]".indexOf(c) >= 0)) {
      throw new UnreadableException(cursor.place(), why);
    }
    fault(why);
  }

  private void skipTripleQuoted() {
    Place place = cursor.place();
    cursor.take("\"\"\"");
    while (!cursor.take("\"\"\"")) {
      if (cursor.peek() == Cursor.END) {
        throw new UnreadableException(place, "this text has no closing \"\"\"; add it");
      }
      cursor.advance();
    }
    while (cursor.peek() == '"') {
      cursor.advance();
    }
  }

  /** Reports the first fault of a key or a value; the others mostly follow from it. */
  private void fault(String message) {
    if (!faulty) {
      problems.error(cursor.place(), message);
    }
    faulty = true;
  }
}
