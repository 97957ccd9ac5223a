package flnet.gateway.app.sheet;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A workbook's number format, such as {@code 0.00} or {@code "W"0000}. It shows a number as Excel
 * does, but with no thousands marks or padding, with a minus sign for any negative number, and with
 * every date as 2026-01-31.
 */
final class NumberStyle {

  /** Excel keeps 15 digits of a number, so that 0.1 + 0.2 shows as 0.3. */
  private static final MathContext EXCEL_DIGITS = new MathContext(15, RoundingMode.HALF_UP);

  private static final LocalDate DAY_ZERO = LocalDate.of(1899, 12, 30);
  private static final int LAST_DAY = 2_958_465;
  private static final int MAX_CODE_CHARS = 255;

  /**
   * Matches one token of a code. Groups 1 and 2 are literal text; group 3 has a meaning, or is a
   * literal.
   */
  private static final Pattern TOKEN =
      Pattern.compile(
          "(?is)\"([^\"]*)\"?|\\\\(.)|\\[[hms]+]|\\[[^]]*]|[_*].?|(general|g/標準|e[+-][0#]+|.)");

  /** Stands for a digit of the number in {@link #whole}, and for all of it in a general format. */
  private static final char DIGIT = '\0';

  static final NumberStyle GENERAL = new NumberStyle("General");

  /** What comes before the decimal point: literal text, and a {@link #DIGIT} for each place. */
  private final StringBuilder whole = new StringBuilder();

  private final StringBuilder suffix = new StringBuilder();

  /** How a text is shown, with a {@link #DIGIT} in its place; empty if it is shown as it is. */
  private final String textSection;

  private int minWhole;
  private int minDecimals;
  private int maxDecimals;
  private int shift;
  private boolean point;
  private boolean general;
  private boolean scientific;
  private boolean date;

  private NumberStyle(String code) {
    Matcher token = TOKEN.matcher(code.length() > MAX_CODE_CHARS ? "General" : code);
    int commas = 0;
    // Only the first section counts. The others restyle zero and negative numbers.
    while (token.find() && !token.group().equals(";")) {
      if (token.group(3) == null) {
        date |= token.group().matches("(?i)\\[[hms]+]");
        literal(
            Objects.requireNonNullElse(
                token.group(1), Objects.requireNonNullElse(token.group(2), "")));
      } else if (token.group().equals(",")) {
        commas++;
      } else {
        commas = "0#?".contains(token.group()) ? 0 : commas;
        symbol(token.group());
      }
    }
    // Commas after the last digit show the number in thousands.
    shift -= 3 * commas;
    textSection = textSection(code);
    if (whole.indexOf(String.valueOf(DIGIT)) < 0) {
      general = !point;
      whole.append(DIGIT);
    }
  }

  /** Returns the style of a format's id, with the codes that the workbook defines. */
  static NumberStyle of(int id, Map<Integer, String> codes) {
    String code = codes.get(id);
    if (code != null) {
      // A fraction is shown as the plain number, which is what it stands for.
      return code.matches("(?s).*[?#] */ *[?#\\d].*") ? GENERAL : new NumberStyle(code);
    }
    boolean date =
        (id >= 14 && id <= 22)
            || (id >= 27 && id <= 36)
            || (id >= 45 && id <= 47)
            || (id >= 50 && id <= 58);
    return switch (id) {
      case 1, 3, 37, 38, 41 -> new NumberStyle("0");
      case 2, 4, 39, 40, 43 -> new NumberStyle("0.00");
      case 9 -> new NumberStyle("0%");
      case 10 -> new NumberStyle("0.00%");
      case 11, 48 -> new NumberStyle("0.00E+00");
      default -> date ? new NumberStyle("yyyy") : GENERAL;
    };
  }

  /** Returns the cell that shows a finite number. */
  Cell show(double number) {
    if (date) {
      return Cell.text(
          DAY_ZERO.plusDays((long) Math.max(0, Math.min(LAST_DAY, number))).toString());
    }
    // Most cells are whole numbers with no format, and need none of what follows.
    if (general
        && shift == 0
        && whole.length() == 1
        && suffix.isEmpty()
        && number == (int) number) {
      return new Cell(Integer.toString((int) number), Cell.Kind.NUMBER, false);
    }
    BigDecimal value =
        BigDecimal.valueOf(Math.abs(number))
            .round(EXCEL_DIGITS)
            .scaleByPowerOfTen(shift)
            .stripTrailingZeros();
    BigDecimal shown = value;
    String text;
    if (general) {
      text = whole.toString().replace(String.valueOf(DIGIT), value.toPlainString());
    } else if (scientific) {
      shown = value.round(new MathContext(maxDecimals + 1, RoundingMode.HALF_UP));
      text = String.format(Locale.ROOT, "%." + maxDecimals + "E", shown);
    } else {
      shown = value.setScale(maxDecimals, RoundingMode.HALF_UP);
      text = digits(shown);
    }
    String sign = number < 0 && shown.signum() != 0 ? "-" : "";
    return new Cell(
        sign + text.stripLeading() + suffix,
        shown.compareTo(value) == 0 && shift >= 0 ? Cell.Kind.NUMBER : Cell.Kind.ROUNDED,
        false);
  }

  /** Returns the cell that shows a text. A format such as {@code "D"@} puts more text around it. */
  Cell show(Cell text) {
    int place = textSection.indexOf(DIGIT);
    return place < 0 || textSection.length() == 1 || text.text().isEmpty()
        ? text
        : Cell.text(
            textSection.substring(0, place)
                + text.text()
                + textSection.substring(place + 1).replace(String.valueOf(DIGIT), ""));
  }

  private static String textSection(String code) {
    StringBuilder section = new StringBuilder();
    Matcher token = TOKEN.matcher(code.length() > MAX_CODE_CHARS ? "" : code);
    while (token.find()) {
      if (token.group().equals(";")) {
        section.setLength(0);
      } else if (token.group().equals("@")) {
        section.append(DIGIT);
      } else {
        section.append(
            Stream.of(token.group(1), token.group(2), token.group(3))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(""));
      }
    }
    return section.toString();
  }

  private String digits(BigDecimal shown) {
    String[] parts = shown.toPlainString().split("\\.", 2);
    String left = "0".repeat(Math.max(0, minWhole - parts[0].length())) + parts[0];
    StringBuilder text = new StringBuilder(whole);
    int firstPlace = whole.indexOf(String.valueOf(DIGIT));
    int end = left.length();
    // Digits fill the places from the right, and the first place takes all that are left.
    for (int place = text.length() - 1; place >= firstPlace; place--) {
      if (text.charAt(place) == DIGIT) {
        int start = place == firstPlace ? 0 : Math.max(0, end - 1);
        text.replace(place, place + 1, left.substring(start, end));
        end = start;
      }
    }
    String decimals = parts.length == 2 ? parts[1] : "";
    while (decimals.length() > minDecimals && decimals.endsWith("0")) {
      decimals = decimals.substring(0, decimals.length() - 1);
    }
    return decimals.isEmpty() ? text.toString() : text + "." + decimals;
  }

  private void symbol(String symbol) {
    switch (symbol.toLowerCase(Locale.ROOT)) {
      case "general", "g/標準", "@" -> {
        general = true;
        whole.append(DIGIT);
      }
      case "0", "#", "?" -> place(symbol.equals("0"));
      case "." -> point = true;
      case "%" -> {
        shift += 2;
        literal("%");
      }
      case "y", "m", "d", "h", "s", "g", "e" -> date = true;
      default -> {
        if (symbol.matches("[eE][+-].*")) {
          scientific = true;
        } else {
          literal(symbol);
        }
      }
    }
  }

  private void place(boolean required) {
    if (point) {
      maxDecimals++;
      minDecimals = required ? maxDecimals : minDecimals;
    } else {
      whole.append(DIGIT);
      minWhole += required ? 1 : 0;
    }
  }

  private void literal(String text) {
    (point ? suffix : whole).append(text);
  }
}
