package flnet.gateway.app.taglist;

import flnet.gateway.app.config.text.Spelling;
import flnet.gateway.app.config.text.TextFile;
import flnet.gateway.core.Internal;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Users' text in a cell. Text that a spreadsheet would run or rewrite, or that an import would trim
 * or take for a mark, is written after an apostrophe, and is then read back exactly.
 */
@Internal
public final class CellText {
  private static final String FORMULA_STARTS = "=+-@＝＋－＠";
  private static final Pattern NUMBER_OR_DATE =
      Pattern.compile("(?i)[\\p{Nd}.(][\\p{Nd}.,:/%e+) -]*+|true|false");
  private static final Set<String> DASHES = Set.of("-", "－", "―", "ー", "−", "—", "ｰ");
  private static final Set<String> DITTOS = Set.of("〃", "同上");
  private static final Set<String> SPARES = Set.of("spare", "reserved", "予備", "空き", "未使用");

  /**
   * Matches a number or a date as spreadsheets show what they have taken for one: 1.00E+03,
   * 2026/1/20, Jan-20 or 1月20日.
   */
  private static final Pattern REWRITTEN =
      Pattern.compile(
          "\\d(?:[.,]\\d+)?e[+-]\\d+|\\d{1,4}([-/.])\\d{1,2}\\1\\d{1,4}(?:[ t].*)?|\\d{1,2}/\\d{1,2}|.{0,8}\\d月(?:\\d{1,2}日)?"
              + "|(?:\\d{1,2}[-. ]+)?(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(?:(?<=[-. ]...)|[-. ]+\\d{2,4})");

  /** The end of a message about a cell that {@link #isRewritten}. */
  static final String RETYPE =
      "shows as a date or as a number with an exponent, so the spreadsheet has changed what was typed; format the column as text, and type it again";

  private CellText() {}

  /** Returns the cell of a CSV file for a text. */
  public static String write(String text, boolean isName) {
    return needsGuard(text) && (isName || !isSpare(text) || !read(text).equals(text))
        ? "'" + text
        : text;
  }

  /**
   * Returns the cell of a workbook for a text. A workbook knows text from formulas and numbers, so
   * those need no apostrophe.
   */
  static String writeTyped(String text, boolean isName) {
    return read(text).equals(text) && !isDash(text) && !isDitto(text) && !(isName && isSpare(text))
        ? text
        : "'" + text;
  }

  /** Returns whether a cell starts with the apostrophe that makes the rest of it exact. */
  static boolean isGuarded(String cell) {
    return cell.startsWith("'") && needsGuard(cell.substring(1));
  }

  static String read(String cell) {
    return isGuarded(cell) ? cell.substring(1) : TextFile.withUnixLineEnds(Spelling.trim(cell));
  }

  /** Returns whether a text is the dash that people put in a cell with no value. */
  static boolean isDash(String text) {
    return DASHES.contains(text);
  }

  /** Returns whether a text stands for the cell above. */
  static boolean isDitto(String text) {
    return DITTOS.contains(text);
  }

  /** Returns whether a name marks an address that is not in use. */
  static boolean isSpare(String name) {
    return SPARES.contains(Spelling.plain(name));
  }

  static boolean isNote(String text) {
    return Spelling.plain(text).startsWith("#");
  }

  /**
   * Returns whether an address or a range has been turned into a date or a number by a spreadsheet.
   */
  static boolean isRewritten(String text) {
    return REWRITTEN.matcher(Spelling.plain(text)).matches();
  }

  private static boolean needsGuard(String text) {
    String rest = withoutApostrophes(text);
    return !rest.isEmpty()
        && (FORMULA_STARTS.indexOf(rest.charAt(0)) >= 0
            || rest.indexOf('\r') >= 0
            || !Spelling.trim(rest).equals(rest)
            || NUMBER_OR_DATE.matcher(rest).matches()
            || isDash(rest)
            || isDitto(rest)
            || isSpare(rest));
  }

  private static String withoutApostrophes(String text) {
    int start = 0;
    while (start < text.length() && text.charAt(start) == '\'') {
      start++;
    }
    return text.substring(start);
  }
}
