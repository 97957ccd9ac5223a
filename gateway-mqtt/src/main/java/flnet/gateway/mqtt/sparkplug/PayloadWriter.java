package flnet.gateway.mqtt.sparkplug;

import flnet.gateway.core.tag.Tag;
import flnet.gateway.mqtt.store.Change;
import flnet.gateway.mqtt.store.Point;
import flnet.gateway.mqtt.store.Statuses;
import flnet.gateway.mqtt.store.ValueType;
import io.netty.buffer.ByteBufUtil;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Encodes one payload, a metric at a time. */
final class PayloadWriter {
  private static final int QUALITY_GOOD = 192;
  private static final int QUALITY_STALE = 500;
  private static final int QUALITY_BAD = 0;

  /**
   * A metric's time, type, flags and longest status take no more than this and the least that a
   * change counts for.
   */
  private static final int DATA_BYTES = 20;

  /**
   * The properties of a metric in data, by its status. There are as many as statuses have names.
   */
  private static final Map<String, byte[]> DATA_PROPERTIES = new ConcurrentHashMap<>();

  private final ProtoWriter payload = new ProtoWriter();
  private final ProtoWriter metric = new ProtoWriter();
  private final ProtoWriter properties = new ProtoWriter();
  private final ProtoWriter property = new ProtoWriter();
  private final long nowMillis;

  /** Begins a payload with its time. */
  PayloadWriter(long nowMillis) {
    this.nowMillis = nowMillis;
    payload.number(Field.PAYLOAD_TIMESTAMP, nowMillis);
  }

  /** Encodes an NDEATH, which has no time and no {@code seq}. */
  static byte[] death(long birthSequence) {
    byte[] only =
        new ProtoWriter()
            .put(Field.NAME, EdgeNode.BIRTH_SEQUENCE)
            .number(Field.DATATYPE, DataType.codeOf(ValueType.INT64))
            .number(Field.LONG_VALUE, birthSequence)
            .take();
    return new ProtoWriter().put(Field.PAYLOAD_METRIC, only).take();
  }

  /** Returns the most that {@link #data} adds for a change. */
  static int mostBytes(Change change) {
    return DATA_BYTES + ByteBufUtil.utf8Bytes(change.point().name()) + change.bytes();
  }

  /** Adds a metric of the edge node itself. */
  PayloadWriter node(String name, ValueType type, Object value) {
    begin(name, nowMillis, new DataType(type, false), value);
    return end();
  }

  /** Adds a tag to a birth, with the payload's time. */
  void birth(Point point, boolean writable) {
    Change current = point.current();
    Tag tag = point.tag();
    begin(point.name(), nowMillis, DataType.of(point), current.value());
    quality(current);
    if (!tag.unit().isEmpty()) {
      property("engUnit", ValueType.STRING, tag.unit());
    }
    Tag.Range range = tag.range();
    if (range != null) {
      property("engLow", ValueType.DOUBLE, range.low());
      property("engHigh", ValueType.DOUBLE, range.high());
    }
    if (!tag.description().isEmpty()) {
      property("documentation", ValueType.STRING, tag.description());
    }
    property("readOnly", ValueType.BOOLEAN, !writable);
    metric.put(Field.PROPERTIES, properties);
    end();
  }

  void data(Change change, long millis, boolean historical) {
    begin(change.point().name(), millis, DataType.of(change.point()), change.value());
    if (historical) {
      metric.number(Field.IS_HISTORICAL, 1);
    }
    byte[] encoded = DATA_PROPERTIES.get(change.status());
    if (encoded == null) {
      quality(change);
      encoded = properties.take();
      DATA_PROPERTIES.put(change.status(), encoded);
    }
    metric.put(Field.PROPERTIES, encoded);
    end();
  }

  byte[] finish(int sequence) {
    return payload.number(Field.PAYLOAD_SEQ, sequence).take();
  }

  /**
   * The type is sent in data too, since a decoder that has missed the birth gets no value without
   * it.
   */
  private void begin(String name, long millis, DataType type, @Nullable Object value) {
    metric
        .put(Field.NAME, name)
        .number(Field.TIMESTAMP, millis)
        .number(Field.DATATYPE, type.code());
    if (value == null) {
      metric.number(Field.IS_NULL, 1);
    } else {
      metric.value(type, value, 0);
    }
  }

  private PayloadWriter end() {
    payload.put(Field.PAYLOAD_METRIC, metric);
    return this;
  }

  private void quality(Change change) {
    int usable = change.status().equals(Statuses.GOOD) ? QUALITY_GOOD : QUALITY_STALE;
    property("Quality", ValueType.INT32, change.value() == null ? QUALITY_BAD : usable);
    property("Status", ValueType.STRING, change.status());
  }

  private void property(String key, ValueType type, Object value) {
    property
        .number(Field.PROPERTY_TYPE, DataType.codeOf(type))
        .value(new DataType(type, false), value, Field.PROPERTY_OFFSET);
    properties.put(Field.PROPERTY_KEY, key).put(Field.PROPERTY_VALUE, property);
  }
}
