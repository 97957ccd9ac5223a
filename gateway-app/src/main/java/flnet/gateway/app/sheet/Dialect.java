package flnet.gateway.app.sheet;

import flnet.gateway.app.config.text.Spelling;
import flnet.gateway.core.Internal;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What separates the cells of a table, which also hints at how its numbers are written. A number
 * that has two readings is refused with an {@link IllegalArgumentException}.
 */
@Internal
public enum Dialect {
  COMMAS(','),
  SEMICOLONS(';'),
  TABS('\t'),
  BARS('|');

  /** Matches a number such as 1,024, whose one mark may separate thousands or decimals. */
  private static final Pattern ONE_MARK = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");

  private static final Pattern GROUPED =
      Pattern.compile("[+-]?[1-9]\\d{0,2}([., '’])\\d{3}(?:\\1\\d{3}){0,9}(?:(?!\\1)[.,]\\d+)?");
  private static final Pattern ZERO_FRACTION = Pattern.compile("[.,]00?$");
  private static final Pattern ROUNDED = Pattern.compile("[+-]?\\d[.,]\\d{1,5}e\\+(1[1-9])");
  private static final Pattern DASHED_RANGE =
      Pattern.compile("([+-]?[\\d.,]+) *[-‐–—―ー] *([+-]?[\\d.,]+)");
  private static final Pattern RANGE_MARK = Pattern.compile("\\.{2,}|[~〜]| to ");

  final char separator;

  Dialect(char separator) {
    this.separator = separator;
  }

  /** Returns a cell of a whole number, without its thousands marks or a fraction of zero. */
  public String whole(String cell) {
    String number = Spelling.plain(cell);
    if (ONE_MARK.matcher(number).matches()
        && number.endsWith("000")
        && number.contains(commonDecimalMark())) {
      throw ambiguous(number);
    }
    String stripped = ZERO_FRACTION.matcher(ungrouped(number)).replaceFirst("");
    return stripped.equals(number) ? cell : stripped;
  }

  /** Returns a cell of any number with a decimal point, and without its thousands marks. */
  public String decimal(String cell) {
    String number = Spelling.plain(cell);
    if (ROUNDED.matcher(number).matches()) {
      throw new IllegalArgumentException(
          "may have been rounded by the spreadsheet; format the cell as text, and type every digit");
    }
    if (!ONE_MARK.matcher(number).matches()) {
      String plain = ungrouped(number).replace(',', '.');
      return plain.equals(number) ? cell : plain;
    }
    if (!number.contains(commonDecimalMark())) {
      throw ambiguous(number);
    }
    return number.replace(',', '.');
  }

  /** The items of a cell such as {@code [0, 5000]}, {@code 0~5000} or {@code 0,5; 9,5}. */
  public List<String> items(String cell) {
    String list = Spelling.plain(cell).replaceFirst("^[\\[(](.*)[\\])]$", "$1");
    String between;
    if (RANGE_MARK.matcher(list).find()) {
      between = RANGE_MARK.pattern();
    } else if (list.contains(";")) {
      between = ";";
    } else {
      between = this != COMMAS && list.contains(", ") ? ", " : ",";
    }
    return Arrays.stream(list.split(between, -1)).map(String::strip).toList();
  }

  /**
   * The ends of a range, which are {@link #items} or have a dash between them, as in {@code
   * -20-80}.
   */
  public List<String> ends(String cell) {
    Matcher dashed = DASHED_RANGE.matcher(Spelling.plain(cell));
    // In 0..-5 and in -9,-5 the dash is a minus sign.
    return dashed.matches()
            && Character.isDigit(dashed.group(1).charAt(dashed.group(1).length() - 1))
        ? List.of(dashed.group(1), dashed.group(2))
        : items(cell);
  }

  private String commonDecimalMark() {
    return this == SEMICOLONS ? "," : ".";
  }

  private static String ungrouped(String number) {
    Matcher grouped = GROUPED.matcher(number);
    return grouped.matches() ? number.replace(grouped.group(1), "") : number;
  }

  private static IllegalArgumentException ambiguous(String number) {
    String digits = number.replaceAll("[.,]", "");
    String fraction =
        number.endsWith("000") ? number.substring(0, number.length() - 4) : number + "0";
    return new IllegalArgumentException(
        "is ambiguous, since its mark could be for thousands or for decimals; write "
            + digits
            + " or "
            + fraction);
  }
}
