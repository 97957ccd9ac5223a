package flnet.gateway.opcua.security;

import flnet.gateway.core.Internal;
import flnet.gateway.core.access.Audit;
import java.util.Arrays;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.jspecify.annotations.Nullable;

/**
 * Gives the core's {@link Audit} its records in OPC UA's types. The server records every Write and
 * Call as it answers it, refused ones too, so the address space need not.
 */
@Internal
public final class AuditLog {
  /** The SLF4J logger that gets one INFO line for each record, without a time. */
  public static final String LOGGER_NAME = Audit.LOGGER_NAME;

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
    Audit.record(caller.actor(), action, target, plain(value), LogText.status(result), reason);
  }

  /** Takes a value out of OPC UA's wrappers. */
  static @Nullable Object plain(@Nullable Object value) {
    if (value instanceof Variant variant) {
      return plain(variant.value());
    }
    if (value instanceof LocalizedText text) {
      return text.text();
    }
    if (value instanceof ByteString bytes) {
      return bytes.bytesOrEmpty();
    }
    return value instanceof Variant[] || value instanceof ByteString[]
        ? Arrays.stream((Object[]) value).map(AuditLog::plain).toArray()
        : value;
  }
}
