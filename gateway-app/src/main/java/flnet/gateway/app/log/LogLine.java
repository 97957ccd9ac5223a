package flnet.gateway.app.log;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.IThrowableProxy;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Objects;

/** How a record is written. Only a record's first line starts in the first column. */
final class LogLine {
  static final int MAX_MESSAGE_CHARS = 4096;

  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSXXX", Locale.ROOT)
          .withZone(ZoneId.systemDefault());
  private static final String END = System.lineSeparator();

  private LogLine() {}

  /** Formats a record as one line with no stack trace, for the console. */
  static String brief(ILoggingEvent event) {
    String message = String.valueOf(event.getFormattedMessage());
    if (!event.getLoggerName().startsWith("flnet.")) {
      message = "[" + event.getLoggerName() + "] " + message;
    }
    IThrowableProxy thrown = event.getThrowableProxy();
    if (thrown != null) {
      message += ": " + Objects.requireNonNullElse(thrown.getMessage(), thrown.getClassName());
    }
    if (message.length() > MAX_MESSAGE_CHARS) {
      message = message.substring(0, MAX_MESSAGE_CHARS) + "...";
    }
    return "%s %-5s %s%s"
        .formatted(TIME.format(event.getInstant()), event.getLevel(), escaped(message), END);
  }

  /** Formats a record for gateway.log: the brief line, then any stack trace, indented. */
  static String full(ILoggingEvent event) {
    StringBuilder text = new StringBuilder(brief(event));
    ThrowableProxyUtil.asString(event.getThrowableProxy())
        .lines()
        .forEach(line -> text.append("    ").append(escaped(line.strip())).append(END));
    return text.toString();
  }

  /** Formats an audit record after its time. It is not cut, since AuditLog bounds its length. */
  static String audit(ILoggingEvent event) {
    return TIME.format(event.getInstant()) + " " + escaped(event.getFormattedMessage()) + END;
  }

  /** Spells out whatever could end a line, drive a terminal, or reverse the text around it. */
  private static String escaped(String text) {
    StringBuilder safe = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      switch (Character.getType(c)) {
        case Character.CONTROL,
            Character.FORMAT,
            Character.LINE_SEPARATOR,
            Character.PARAGRAPH_SEPARATOR ->
            safe.append(c == '\n' ? "\\n" : "\\u" + HexFormat.of().toHexDigits(c));
        default -> safe.append(c);
      }
    }
    return safe.toString();
  }
}
