package flnet.gateway.opcua.security;

import flnet.gateway.core.Internal;
import java.lang.reflect.Array;
import java.net.InetAddress;
import java.util.HexFormat;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Records who wrote or called what, from where, with which value and result. The server records
 * every Write and Call as it answers it, refused ones too, so the address space need not.
 */
@Internal
public final class AuditLog {
  /** The SLF4J logger that gets one INFO line for each record, without a time. */
  public static final String LOGGER_NAME = "flnet.audit";

  /** Room for all of area 2 as an array. */
  private static final int MAX_VALUE_CHARS = 65_536;

  private static final Logger LOG = LoggerFactory.getLogger(LOGGER_NAME);

  private AuditLog() {}

  /**
   * Adds one record.
   *
   * @param action one word, such as {@code write}
   * @param value what was written, or a method's arguments
   * @param reason more about a failure, such as a device's error code
   */
  public static void record(
      Caller caller,
      String action,
      String target,
      @Nullable Object value,
      StatusCode result,
      @Nullable String reason) {
    LOG.info(
        "{}{}",
        line(caller, action, target, value, result),
        reason == null ? "" : " reason=" + LogText.quote(reason));
  }

  static String line(
      Caller caller, String action, String target, @Nullable Object value, StatusCode result) {
    StringBuilder text = new StringBuilder();
    append(text, value);
    return String.join(
        " ",
        "v=1",
        "action=" + action,
        "user=" + LogText.quote(caller.user()),
        "role=" + caller.role().key(),
        "from=" + LogText.address(caller.address()),
        "target=" + LogText.quote(target),
        "value=" + text,
        "result=" + LogText.status(result));
  }

  /** Adds the record of a login that was refused, which has no role. */
  static void refusedLogin(String user, @Nullable InetAddress from, StatusCode result) {
    LOG.info(
        "v=1 action=login user={} role=none from={} result={}",
        LogText.quote(user),
        LogText.address(from),
        LogText.status(result));
  }

  private static void append(StringBuilder text, @Nullable Object value) {
    if (value == null || value instanceof Number || value instanceof Boolean) {
      text.append(value);
    } else if (value instanceof Variant variant) {
      append(text, variant.value());
    } else if (value instanceof ByteString bytes) {
      int shown = Math.min(bytes.length(), MAX_VALUE_CHARS / 2);
      text.append("0x").append(HexFormat.of().formatHex(bytes.bytesOrEmpty(), 0, shown));
      text.append(shown < bytes.length() ? "..." : "");
    } else if (value.getClass().isArray()) {
      text.append('[');
      for (int i = 0; i < Array.getLength(value); i++) {
        text.append(i == 0 ? "" : ",");
        if (text.length() > MAX_VALUE_CHARS) {
          text.append("...");
          break;
        }
        append(text, Array.get(value, i));
      }
      text.append(']');
    } else {
      text.append(LogText.quote(value.toString(), MAX_VALUE_CHARS));
    }
  }
}
