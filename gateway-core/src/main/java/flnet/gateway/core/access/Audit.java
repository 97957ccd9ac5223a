package flnet.gateway.core.access;

import flnet.gateway.core.Internal;
import flnet.gateway.core.log.Quoting;
import java.lang.reflect.Array;
import java.net.InetAddress;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Records who wrote or called what, from where, with which value and result. Refusals count too.
 */
@Internal
public final class Audit {
  /** The SLF4J logger that gets one INFO line for each record, without a time. */
  public static final String LOGGER_NAME = "flnet.audit";

  /** A value is cut after this many characters, which hold all of area 2 as an array. */
  private static final int MAX_VALUE_CHARS = 65_536;

  private static final Logger LOG = LoggerFactory.getLogger(LOGGER_NAME);

  private static final String NO_ROLE = "none";

  private Audit() {}

  /**
   * Adds one record.
   *
   * @param action one word, such as {@code write}
   * @param value what was written, or a method's arguments. Arrays and lists are shown element by
   *     element, a byte array in hexadecimal, and whatever is no number or Boolean as quoted text.
   * @param result the name of a status, such as {@link Result#statusName} gives
   * @param reason more about a failure, such as a device's error code
   */
  public static void record(
      Actor actor,
      String action,
      String target,
      @Nullable Object value,
      String result,
      @Nullable String reason) {
    log(line(actor, action, target, value, result), reason);
  }

  /**
   * Adds the record of something that the gateway did by itself. No user can have the name that it
   * shows.
   */
  public static void recordOwn(String action, String target, Object value, String reason) {
    log(line(action, "(gateway)", NO_ROLE, null, target, value, "Good"), reason);
  }

  /**
   * Adds the record of a change that a setting tool asked the command server for. A tool has no
   * login and no role.
   */
  public static void recordTool(
      InetAddress from, String target, Object value, String result, @Nullable String reason) {
    log(line("command", "(tool)", NO_ROLE, from, target, value, result), reason);
  }

  /**
   * Adds the record of something that an EtherNet/IP scanner did or tried. A scanner has no login
   * and no role.
   */
  public static void recordScanner(
      InetAddress from,
      String action,
      String target,
      @Nullable Object value,
      String result,
      @Nullable String reason) {
    log(line(action, "(scanner)", NO_ROLE, from, target, value, result), reason);
  }

  /** Adds the record of a login that was refused, which has no role. */
  public static void refusedLogin(String user, @Nullable InetAddress from, String result) {
    LOG.info(
        "v=1 action=login user={} role=none from={} result={}",
        Quoting.quote(user),
        Quoting.address(from),
        result);
  }

  static String line(
      Actor actor, String action, String target, @Nullable Object value, String result) {
    return line(action, actor.user(), actor.role().key(), actor.address(), target, value, result);
  }

  private static String line(
      String action,
      String user,
      String role,
      @Nullable InetAddress from,
      String target,
      @Nullable Object value,
      String result) {
    StringBuilder text = new StringBuilder();
    append(text, value);
    return String.join(
        " ",
        "v=1",
        "action=" + action,
        "user=" + Quoting.quote(user),
        "role=" + role,
        "from=" + Quoting.address(from),
        "target=" + Quoting.quote(target),
        "value=" + text,
        "result=" + result);
  }

  private static void log(String line, @Nullable String reason) {
    LOG.info("{}{}", line, reason == null ? "" : " reason=" + Quoting.quote(reason));
  }

  private static void append(StringBuilder text, @Nullable Object value) {
    if (value == null || value instanceof Number || value instanceof Boolean) {
      text.append(value);
    } else if (value instanceof List<?> elements) {
      append(text, elements.toArray());
    } else if (value instanceof byte[] bytes) {
      int shown = Math.min(bytes.length, MAX_VALUE_CHARS / 2);
      text.append("0x").append(HexFormat.of().formatHex(bytes, 0, shown));
      text.append(shown < bytes.length ? "..." : "");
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
      text.append(Quoting.quote(value.toString(), MAX_VALUE_CHARS));
    }
  }
}
