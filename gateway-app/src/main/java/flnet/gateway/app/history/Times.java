package flnet.gateway.app.history;

import flnet.gateway.app.cli.CommandException;
import flnet.gateway.app.config.text.Literals;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.config.text.Spelling;
import java.math.BigDecimal;
import java.time.Clock;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the times of a command line. */
final class Times {
  private static final Pattern AGO = Pattern.compile("-?(\\d{1,5}) ?([smhd])(?: ago)?");

  private static final Pattern TIME =
      Pattern.compile(
          "(\\d{4})[-/](\\d{1,2})[-/](\\d{1,2})(?:[t ](\\d{1,2}):(\\d\\d)(?::(\\d\\d)(?:\\.(\\d{1,9}))?)?)? ?(z|[+-]\\d\\d(?::?\\d\\d)?)?");

  private Times() {}

  /**
   * Parses a date and time with the year first, {@code now}, or a time before now such as {@code
   * 2h}. One with no offset is in the clock's zone.
   */
  static Instant parse(String option, String text, Clock clock) {
    String plain = Spelling.plain(text);
    Matcher ago = AGO.matcher(plain);
    if (plain.equals("now") || ago.matches()) {
      return clock
          .instant()
          .minus(ago.matches() ? Literals.duration(ago.group(1) + ago.group(2)) : Duration.ZERO);
    }
    Matcher time = TIME.matcher(plain);
    try {
      if (time.matches()) {
        IntUnaryOperator part =
            group -> time.group(group) == null ? 0 : Integer.parseInt(time.group(group));
        int nanos =
            time.group(7) == null
                ? 0
                : new BigDecimal("0." + time.group(7)).movePointRight(9).intValue();
        return LocalDateTime.of(
                part.applyAsInt(1),
                part.applyAsInt(2),
                part.applyAsInt(3),
                part.applyAsInt(4),
                part.applyAsInt(5),
                part.applyAsInt(6),
                nanos)
            .atZone(
                time.group(8) == null
                    ? clock.getZone()
                    : ZoneOffset.of(time.group(8).toUpperCase(Locale.ROOT)))
            .toInstant();
      }
    } catch (DateTimeException e) {
      throw unknown(option, text);
    }
    throw unknown(option, text);
  }

  private static CommandException unknown(String option, String text) {
    return CommandException.badInput(
        option
            + " "
            + Problems.quote(text)
            + " is not a time. Write the year first, like \"2026-12-24 08:30\" or 2026-12-24T08:30:00+09:00, or how long ago, like 90m or 2d.");
  }
}
