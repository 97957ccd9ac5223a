package flnet.gateway.mqtt.sparkplug;

import flnet.gateway.mqtt.store.ValueType;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Packs an array into {@code bytes_value}. Numbers are little-endian. Booleans are a count of 4
 * bytes and then bits from the top of each byte. Each string ends in a NUL.
 */
final class PackedArrays {
  private PackedArrays() {}

  static byte[] pack(ValueType type, List<?> values) {
    if (type == ValueType.STRING) {
      return values.stream()
          .map(text -> text + "\0")
          .collect(Collectors.joining())
          .getBytes(StandardCharsets.UTF_8);
    }
    if (type == ValueType.BOOLEAN) {
      byte[] bytes = new byte[Integer.BYTES + (values.size() + 7) / 8];
      littleEndian(bytes).putInt(values.size());
      for (int i = 0; i < values.size(); i++) {
        bytes[Integer.BYTES + i / 8] |= (byte) ((Boolean) values.get(i) ? 0x80 >> (i % 8) : 0);
      }
      return bytes;
    }
    byte[] bytes = new byte[values.size() * width(type)];
    ByteBuffer out = littleEndian(bytes);
    for (Object value : values) {
      Number number = (Number) value;
      switch (type) {
        case INT16, UINT16 -> out.putShort(number.shortValue());
        case INT32, UINT32 -> out.putInt(number.intValue());
        case FLOAT -> out.putFloat(number.floatValue());
        case DOUBLE -> out.putDouble(number.doubleValue());
        default -> out.putLong(number.longValue());
      }
    }
    return bytes;
  }

  /** Returns the elements, or null if the bytes are no array of this type. */
  static @Nullable List<?> unpack(ValueType type, byte[] bytes) {
    ByteBuffer in = littleEndian(bytes);
    if (type == ValueType.STRING) {
      return strings(in);
    }
    if (type == ValueType.BOOLEAN) {
      long count = bytes.length < Integer.BYTES ? -1 : Integer.toUnsignedLong(in.getInt());
      return count < 0 || (count + 7) / 8 != in.remaining()
          ? null
          : IntStream.range(0, (int) count)
              .mapToObj(i -> (bytes[Integer.BYTES + i / 8] & (0x80 >> (i % 8))) != 0)
              .toList();
    }
    return bytes.length % width(type) != 0
        ? null
        : IntStream.range(0, bytes.length / width(type)).mapToObj(i -> number(type, in)).toList();
  }

  static BigInteger unsigned(long bits) {
    return new BigInteger(Long.toUnsignedString(bits));
  }

  private static Object number(ValueType type, ByteBuffer in) {
    return switch (type) {
      case INT16 -> (int) in.getShort();
      case UINT16 -> Short.toUnsignedInt(in.getShort());
      case INT32 -> in.getInt();
      case UINT32 -> Integer.toUnsignedLong(in.getInt());
      case UINT64 -> unsigned(in.getLong());
      case FLOAT -> in.getFloat();
      case DOUBLE -> in.getDouble();
      default -> in.getLong();
    };
  }

  private static @Nullable List<String> strings(ByteBuffer in) {
    try {
      List<String> parts =
          List.of(StandardCharsets.UTF_8.newDecoder().decode(in).toString().split("\0", -1));
      return parts.get(parts.size() - 1).isEmpty() ? parts.subList(0, parts.size() - 1) : null;
    } catch (CharacterCodingException e) {
      return null;
    }
  }

  private static int width(ValueType type) {
    return switch (type) {
      case INT16, UINT16 -> Short.BYTES;
      case INT32, UINT32, FLOAT -> Integer.BYTES;
      default -> Long.BYTES;
    };
  }

  private static ByteBuffer littleEndian(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
