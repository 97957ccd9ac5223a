package flnet.gateway.mqtt.sparkplug;

import flnet.gateway.mqtt.store.Point;
import flnet.gateway.mqtt.store.ValueType;
import org.jspecify.annotations.Nullable;

/** The type of a metric. */
record DataType(ValueType element, boolean isArray) {
  /** An array's code is higher than that of its elements by this much, from Int16 to String. */
  private static final int ARRAY_OFFSET = 21;

  private static final int TEXT = 14;

  static DataType of(Point point) {
    return new DataType(point.type(), point.isArray());
  }

  /** Returns the type that a command gives by its code, or null if no tag can take such a value. */
  static @Nullable DataType ofCode(int code) {
    int known = code == TEXT ? codeOf(ValueType.STRING) : code;
    for (ValueType element : ValueType.values()) {
      if (known == codeOf(element) || known == codeOf(element) + ARRAY_OFFSET) {
        return new DataType(element, known != codeOf(element));
      }
    }
    return null;
  }

  static int codeOf(ValueType element) {
    return switch (element) {
      case INT16 -> 2;
      case INT32 -> 3;
      case INT64 -> 4;
      case UINT16 -> 6;
      case UINT32 -> 7;
      case UINT64 -> 8;
      case FLOAT -> 9;
      case DOUBLE -> 10;
      case BOOLEAN -> 11;
      case STRING -> 12;
    };
  }

  int code() {
    return codeOf(element) + (isArray ? ARRAY_OFFSET : 0);
  }

  /**
   * Returns the field that holds a value. For UInt32 that is {@code long_value}, where Tahu's
   * decoders look for it.
   */
  int field() {
    if (isArray) {
      return Field.BYTES_VALUE;
    }
    return switch (element) {
      case INT16, UINT16, INT32 -> Field.INT_VALUE;
      case UINT32, INT64, UINT64 -> Field.LONG_VALUE;
      case FLOAT -> Field.FLOAT_VALUE;
      case DOUBLE -> Field.DOUBLE_VALUE;
      case BOOLEAN -> Field.BOOLEAN_VALUE;
      case STRING -> Field.STRING_VALUE;
    };
  }
}
