package flnet.gateway.mqtt.store;

import flnet.gateway.core.Internal;
import flnet.gateway.core.tag.Format;

/** The type of a tag's value, or of each element of an array, as OPC UA serves it. */
@Internal
public enum ValueType {
  BOOLEAN,
  INT16,
  UINT16,
  INT32,
  UINT32,
  INT64,
  UINT64,
  FLOAT,
  DOUBLE,
  STRING;

  public static ValueType of(Format format) {
    if (format.scaling() != null) {
      return DOUBLE;
    }
    return switch (format.type()) {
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
}
