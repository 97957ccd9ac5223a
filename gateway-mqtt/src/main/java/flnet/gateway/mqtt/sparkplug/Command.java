package flnet.gateway.mqtt.sparkplug;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.WireFormat;
import flnet.gateway.core.access.AccessException;
import flnet.gateway.core.access.Result;
import flnet.gateway.mqtt.command.Writes;
import flnet.gateway.mqtt.link.Message;
import flnet.gateway.mqtt.store.ValueType;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The payload of an NCMD or a DCMD.
 *
 * @param stamps the times of the payload and of its metrics, as far as they have any
 */
record Command(List<Long> stamps, List<Metric> metrics) {
  private static final int MAX_METRICS = 1000;

  /**
   * One metric as it came.
   *
   * @param code its {@code datatype}; 0 if it has none
   * @param field the number of the field that holds its value; 0 if it has no value that is current
   * @param raw that field's content, with any integer as the Long that its varint gives
   */
  record Metric(String name, int code, int field, @Nullable Object raw) {
    /**
     * Returns the value, or null if its field does not fit its type. A number is never cut down to
     * the width of its type, so one that is too large is refused when it is written.
     *
     * @param assumed the type that applies if the metric gives none; null if that is unknown too
     */
    @Nullable Object value(@Nullable DataType assumed) {
      DataType type = code == 0 ? assumed : DataType.ofCode(code);
      // The specification puts a UInt32 in int_value, and Tahu puts it in long_value.
      if (type == null
          || (field != type.field()
              && !(field == Field.INT_VALUE
                  && type.equals(new DataType(ValueType.UINT32, false))))) {
        return null;
      }
      if (raw instanceof byte[] bytes) {
        return PackedArrays.unpack(type.element(), bytes);
      }
      if (!(raw instanceof Long bits)) {
        return raw;
      }
      long signed = bits >>> Integer.SIZE == 0 ? bits.intValue() : bits;
      return switch (type.element()) {
        case BOOLEAN -> bits != 0;
        // Some encoders write 65534 for -2, and others for a value that is too large. An Int16
        // tag refuses that number by itself, and no wider tag may take it.
        case INT16 -> type.equals(assumed) || signed == (short) signed ? signed : null;
        case INT32 -> signed;
        case INT64 -> bits;
        default -> PackedArrays.unsigned(bits);
      };
    }
  }

  /**
   * Decodes a message, or throws an {@link AccessException} if it is too large or no Sparkplug
   * payload.
   */
  static Command of(Message message) {
    Writes.checkSize(message);
    Command command = new Command(new ArrayList<>(), new ArrayList<>());
    try {
      CodedInputStream in = CodedInputStream.newInstance(message.payload());
      for (int key = in.readTag(); key != 0; key = in.readTag()) {
        if (key == key(Field.PAYLOAD_TIMESTAMP, WireFormat.WIRETYPE_VARINT)) {
          command.stamps.add(in.readUInt64());
        } else if (key == key(Field.PAYLOAD_METRIC, WireFormat.WIRETYPE_LENGTH_DELIMITED)) {
          command.add(CodedInputStream.newInstance(in.readByteArray()));
        } else {
          skip(in, key);
        }
      }
    } catch (IOException e) {
      throw new AccessException(Result.DECODING_ERROR, "The command is no payload of Sparkplug B");
    }
    return command;
  }

  private void add(CodedInputStream in) throws IOException {
    if (metrics.size() == MAX_METRICS) {
      throw new AccessException(
          Result.REQUEST_TOO_LARGE, "The command has more than " + MAX_METRICS + " metrics");
    }
    String name = "";
    int code = 0;
    int field = 0;
    Object raw = null;
    boolean current = true;
    for (int key = in.readTag(); key != 0; key = in.readTag()) {
      int number = WireFormat.getTagFieldNumber(key);
      if (key != key(number, wireType(number))) {
        skip(in, key);
        continue;
      }
      switch (number) {
        case Field.NAME -> name = in.readStringRequireUtf8();
        case Field.TIMESTAMP -> stamps.add(in.readUInt64());
        case Field.DATATYPE -> code = in.readUInt32();
        case Field.IS_HISTORICAL, Field.IS_NULL -> current &= !in.readBool();
        case Field.INT_VALUE, Field.LONG_VALUE, Field.BOOLEAN_VALUE -> raw = in.readUInt64();
        case Field.FLOAT_VALUE -> raw = in.readFloat();
        case Field.DOUBLE_VALUE -> raw = in.readDouble();
        case Field.STRING_VALUE -> raw = in.readStringRequireUtf8();
        case Field.BYTES_VALUE -> raw = in.readByteArray();
        default -> skip(in, key);
      }
      field = number >= Field.INT_VALUE && number <= Field.BYTES_VALUE ? number : field;
    }
    metrics.add(new Metric(name, code, current ? field : 0, raw));
  }

  private static int wireType(int metricField) {
    return switch (metricField) {
      case Field.NAME, Field.STRING_VALUE, Field.BYTES_VALUE ->
          WireFormat.WIRETYPE_LENGTH_DELIMITED;
      case Field.FLOAT_VALUE -> WireFormat.WIRETYPE_FIXED32;
      case Field.DOUBLE_VALUE -> WireFormat.WIRETYPE_FIXED64;
      default -> WireFormat.WIRETYPE_VARINT;
    };
  }

  private static int key(int field, int wireType) {
    return field << 3 | wireType;
  }

  /** Skips a field. Sparkplug has no groups, and skipping nested ones would take the stack. */
  private static void skip(CodedInputStream in, int key) throws IOException {
    if (WireFormat.getTagWireType(key) == WireFormat.WIRETYPE_START_GROUP || !in.skipField(key)) {
      throw new IOException("A group");
    }
  }
}
