package flnet.gateway.core.log;

import flnet.gateway.core.Internal;
import java.net.InetAddress;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Makes a client's text safe for one line of a log or a terminal. */
@Internal
public final class Quoting {
  private static final int MAX_NAME_CHARS = 512;

  private Quoting() {}

  /** As {@link #quote(String, int)}, for a name of up to 512 characters. A null is empty. */
  public static String quote(@Nullable String text) {
    return quote(text == null ? "" : text, MAX_NAME_CHARS);
  }

  /**
   * Puts text in quotes, and escapes whatever could end the quotes or the line, or hide. Three dots
   * follow the quotes if the text was cut.
   */
  public static String quote(String text, int maxChars) {
    StringBuilder quoted = new StringBuilder("\"");
    text.codePoints().limit(maxChars).forEach(c -> append(quoted, c));
    return quoted
        .append(text.codePointCount(0, text.length()) > maxChars ? "\"..." : "\"")
        .toString();
  }

  /** The IP address alone, with no name look-up. */
  public static String address(@Nullable InetAddress address) {
    return address == null ? "unknown" : address.getHostAddress();
  }

  private static void append(StringBuilder quoted, int c) {
    switch (Character.getType(c)) {
      case Character.CONTROL,
          Character.FORMAT,
          Character.SURROGATE,
          Character.LINE_SEPARATOR,
          Character.PARAGRAPH_SEPARATOR -> {
        for (char unit : Character.toChars(c)) {
          quoted.append("\\u").append(HexFormat.of().toHexDigits(unit));
        }
      }
      default -> quoted.append(c == '"' || c == '\\' ? "\\" : "").appendCodePoint(c);
    }
  }
}
