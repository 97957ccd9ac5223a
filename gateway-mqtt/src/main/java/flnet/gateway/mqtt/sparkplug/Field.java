package flnet.gateway.mqtt.sparkplug;

/** The numbers of the fields in Sparkplug's protobuf messages. */
final class Field {
  static final int PAYLOAD_TIMESTAMP = 1;
  static final int PAYLOAD_METRIC = 2;
  static final int PAYLOAD_SEQ = 3;

  static final int NAME = 1;
  static final int TIMESTAMP = 3;
  static final int DATATYPE = 4;
  static final int IS_HISTORICAL = 5;
  static final int IS_NULL = 7;
  static final int PROPERTIES = 9;
  static final int INT_VALUE = 10;
  static final int LONG_VALUE = 11;
  static final int FLOAT_VALUE = 12;
  static final int DOUBLE_VALUE = 13;
  static final int BOOLEAN_VALUE = 14;
  static final int STRING_VALUE = 15;
  static final int BYTES_VALUE = 16;

  static final int PROPERTY_KEY = 1;
  static final int PROPERTY_VALUE = 2;
  static final int PROPERTY_TYPE = 1;

  /**
   * A property's fields for a value are in the same order as a metric's, and lower by this much.
   */
  static final int PROPERTY_OFFSET = 7;

  private Field() {}
}
