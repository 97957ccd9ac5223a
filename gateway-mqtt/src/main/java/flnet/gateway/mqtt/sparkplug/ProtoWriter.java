package flnet.gateway.mqtt.sparkplug;

import com.google.protobuf.CodedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;

/**
 * Writes the fields of one protobuf message into memory. It is used again and again, and makes no
 * garbage for a field, since it runs for every change.
 */
final class ProtoWriter {
  /** Memory that can be read with no copy. */
  private static final class Memory extends ByteArrayOutputStream {
    byte[] array() {
      return buf;
    }
  }

  private final Memory memory = new Memory();
  private final CodedOutputStream out = CodedOutputStream.newInstance(memory, 256);

  ProtoWriter number(int field, long value) {
    try {
      out.writeUInt64(field, value);
      return this;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Writes a Float, a Double, a String, bytes, or the message of another writer, which then begins
   * again.
   */
  ProtoWriter put(int field, Object value) {
    try {
      if (value instanceof String text) {
        out.writeString(field, text);
      } else if (value instanceof ProtoWriter inner) {
        inner.out.flush();
        out.writeByteArray(field, inner.memory.array(), 0, inner.memory.size());
        inner.memory.reset();
      } else if (value instanceof Float number) {
        out.writeFloat(field, number);
      } else if (value instanceof Double number) {
        out.writeDouble(field, number);
      } else {
        out.writeByteArray(field, (byte[]) value);
      }
      return this;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Writes a value of a type into its field, or into one that is lower by {@code offset}. */
  ProtoWriter value(DataType type, Object value, int offset) {
    int field = type.field() - offset;
    return switch (type.field()) {
      // The sign of an Int16 is extended to 32 bits, or some decoders would read 65534 for -2.
      case Field.INT_VALUE -> number(field, Integer.toUnsignedLong(((Number) value).intValue()));
      case Field.LONG_VALUE -> number(field, ((Number) value).longValue());
      case Field.BOOLEAN_VALUE -> number(field, (Boolean) value ? 1 : 0);
      case Field.BYTES_VALUE -> put(field, PackedArrays.pack(type.element(), (List<?>) value));
      default -> put(field, value);
    };
  }

  /** Returns what has been written, and begins again. */
  byte[] take() {
    try {
      out.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    byte[] message = memory.toByteArray();
    memory.reset();
    return message;
  }
}
