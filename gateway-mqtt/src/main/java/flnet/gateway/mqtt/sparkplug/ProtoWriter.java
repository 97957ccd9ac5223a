package flnet.gateway.mqtt.sparkplug;

import com.google.protobuf.CodedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;

/** Writes the fields of one protobuf message into memory. It can be cleared and used again. */
final class ProtoWriter {
  /** Writes to a stream that cannot fail. */
  private interface Step {
    void run() throws IOException;
  }

  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  private final CodedOutputStream out = CodedOutputStream.newInstance(bytes, 256);

  ProtoWriter number(int field, long value) {
    return write(() -> out.writeUInt64(field, value));
  }

  ProtoWriter text(int field, String value) {
    return write(() -> out.writeString(field, value));
  }

  /** Writes bytes, or a message that has been encoded. */
  ProtoWriter bytes(int field, byte[] value) {
    return write(() -> out.writeByteArray(field, value));
  }

  /** Writes a value of a type into its field, or into one that is lower by {@code offset}. */
  ProtoWriter value(DataType type, Object value, int offset) {
    int field = type.field() - offset;
    return switch (type.field()) {
      // The sign of an Int16 is extended to 32 bits, or some decoders would read 65534 for -2.
      case Field.INT_VALUE -> number(field, Integer.toUnsignedLong(((Number) value).intValue()));
      case Field.LONG_VALUE -> number(field, ((Number) value).longValue());
      case Field.FLOAT_VALUE -> write(() -> out.writeFloat(field, (Float) value));
      case Field.DOUBLE_VALUE -> write(() -> out.writeDouble(field, (Double) value));
      case Field.BOOLEAN_VALUE -> number(field, (Boolean) value ? 1 : 0);
      case Field.STRING_VALUE -> text(field, (String) value);
      default -> bytes(field, PackedArrays.pack(type.element(), (List<?>) value));
    };
  }

  /** Returns what has been written, and begins again. */
  byte[] take() {
    write(out::flush);
    byte[] message = bytes.toByteArray();
    bytes.reset();
    return message;
  }

  private ProtoWriter write(Step step) {
    try {
      step.run();
      return this;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
