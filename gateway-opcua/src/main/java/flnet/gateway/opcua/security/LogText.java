package flnet.gateway.opcua.security;

import flnet.gateway.core.Internal;
import java.net.InetAddress;
import java.util.HexFormat;
import org.eclipse.milo.opcua.sdk.server.SecurityConfiguration;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.jspecify.annotations.Nullable;

/** Makes a client's text safe for one line of a log or a terminal. */
@Internal
public final class LogText {
  private static final int MAX_NAME_CHARS = 512;

  private LogText() {}

  /** The text in quotes, with whatever could end the quotes or the line, or hide, escaped. */
  public static String quote(@Nullable String text) {
    return quote(text == null ? "" : text, MAX_NAME_CHARS);
  }

  static String quote(String text, int maxChars) {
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

  /** A session's security policy, with its mode if that is only Sign. */
  public static String security(Session session) {
    SecurityConfiguration security = session.getSecurityConfiguration();
    return security.getSecurityPolicy().name()
        + (security.getSecurityMode() == MessageSecurityMode.Sign ? " (Sign)" : "");
  }

  /** A status code's name in the OPC UA specification, or its number if it has none. */
  public static String status(StatusCode status) {
    return status.value() == 0
        ? "Good"
        : StatusCodes.lookup(status.value())
            .map(found -> found[0])
            .orElse("0x%08X".formatted(status.value()));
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
