package flnet.gateway.opcua.space.model;

import flnet.gateway.core.Internal;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.TagType;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UByte;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.ULong;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UShort;
import org.eclipse.milo.opcua.stack.core.types.structured.Argument;
import org.eclipse.milo.opcua.stack.core.types.structured.EUInformation;
import org.eclipse.milo.opcua.stack.core.types.structured.Range;

/** The OPC UA data types that the gateway serves, with the class that Milo uses for each. */
@Internal
public enum UaType {
  BOOLEAN(NodeIds.Boolean, Boolean.class),
  BYTE(NodeIds.Byte, UByte.class),
  INT16(NodeIds.Int16, Short.class),
  UINT16(NodeIds.UInt16, UShort.class),
  INT32(NodeIds.Int32, Integer.class),
  UINT32(NodeIds.UInt32, UInteger.class),
  INT64(NodeIds.Int64, Long.class),
  UINT64(NodeIds.UInt64, ULong.class),
  FLOAT(NodeIds.Float, Float.class),
  DOUBLE(NodeIds.Double, Double.class),
  STRING(NodeIds.String, String.class),
  BYTE_STRING(NodeIds.ByteString, ByteString.class),
  NODE_ID(NodeIds.NodeId, NodeId.class),
  UTC_TIME(NodeIds.UtcTime, DateTime.class),
  LOCALIZED_TEXT(NodeIds.LocalizedText, LocalizedText.class),
  STATUS_CODE(NodeIds.StatusCode, StatusCode.class),
  DEVIATION_FORMAT(NodeIds.ExceptionDeviationFormat, Integer.class),
  RANGE(NodeIds.Range, Range.class),
  EU_INFORMATION(NodeIds.EUInformation, EUInformation.class),
  ARGUMENT(NodeIds.Argument, Argument.class);

  @SuppressWarnings("ImmutableEnumChecker") // a NodeId never changes
  private final NodeId id;

  private final Class<?> javaClass;

  UaType(NodeId id, Class<?> javaClass) {
    this.id = id;
    this.javaClass = javaClass;
  }

  public static UaType of(Format format) {
    return format.scaling() == null ? of(format.type()) : DOUBLE;
  }

  public static UaType of(TagType type) {
    return switch (type) {
      case BOOL -> BOOLEAN;
      case INT16 -> INT16;
      case UINT16, BCD16 -> UINT16;
      case INT32 -> INT32;
      case UINT32, BCD32 -> UINT32;
      case INT64 -> INT64;
      case UINT64 -> UINT64;
      case FLOAT32 -> FLOAT;
      case FLOAT64 -> DOUBLE;
      case STRING -> STRING;
    };
  }

  public NodeId id() {
    return id;
  }

  Class<?> javaClass() {
    return javaClass;
  }

  /** One of the core's values, as an instance of {@link #javaClass}. */
  public Object convert(Object value) {
    return switch (this) {
      case INT16 -> ((Number) value).shortValue();
      case UINT16 -> UShort.valueOf(((Number) value).shortValue());
      case UINT32 -> UInteger.valueOf(((Number) value).intValue());
      case UINT64 -> ULong.valueOf(((Number) value).longValue());
      case BYTE_STRING -> ByteString.of((byte[]) value);
      default -> value;
    };
  }

  /** The name in the OPC UA specification. */
  String label() {
    return switch (this) {
      case INT16 -> "Int16";
      case UINT16 -> "UInt16";
      case INT32 -> "Int32";
      case UINT32 -> "UInt32";
      case INT64 -> "Int64";
      case UINT64 -> "UInt64";
      default -> javaClass.getSimpleName();
    };
  }
}
