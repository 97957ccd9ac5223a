package flnet.gateway.app.taglist;

import flnet.gateway.app.config.text.Spelling;
import flnet.gateway.app.config.text.TextFile;
import java.util.regex.Pattern;

/**
 * Users' text in a cell. Text that a spreadsheet would run or rewrite, or that an import would
 * trim, is written after an apostrophe, and is then read back exactly.
 */
final class CellText {
  private static final String FORMULA_STARTS = "=+-@＝＋－＠";
  private static final Pattern NUMBER_OR_DATE =
      Pattern.compile("(?i)[\\p{Nd}.(][\\p{Nd}.,:/%e+) -]*+|true|false");

  private CellText() {}

  static String write(String text) {
    return needsGuard(text) ? "'" + text : text;
  }

  static String read(String cell) {
    if (cell.startsWith("'") && needsGuard(cell.substring(1))) {
      return cell.substring(1);
    }
    return TextFile.withUnixLineEnds(Spelling.trim(cell));
  }

  private static boolean needsGuard(String text) {
    int start = 0;
    while (start < text.length() && text.charAt(start) == '\'') {
      start++;
    }
    String rest = text.substring(start);
    return !rest.isEmpty()
        && (FORMULA_STARTS.indexOf(rest.charAt(0)) >= 0
            || rest.indexOf('\r') >= 0
            || !Spelling.trim(rest).equals(rest)
            || NUMBER_OR_DATE.matcher(rest).matches());
  }
}
