package flnet.gateway.opcua.space.history;

import flnet.gateway.core.history.Sample;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.opcua.space.model.Shape;
import flnet.gateway.opcua.space.model.UaType;
import flnet.gateway.opcua.space.model.Values;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;

/** Makes the values that HistoryRead gives. Each has its source time alone. */
final class Results {
  static final long GOOD = 0;
  static final long UNCERTAIN = StatusCodes.Uncertain_DataSubNormal;
  static final long BAD = StatusCode.BAD.value();

  // The historian's bits of a status (Part 4, 7.39), each with the bit that says that there are
  // such.
  static final int CALCULATED = 0x401;
  static final int INTERPOLATED = 0x402;
  static final int PARTIAL = 0x404;
  static final int MULTIPLE = 0x410;

  private Results() {}

  /** Returns a sample as it was recorded. */
  static DataValue raw(Sample sample) {
    return of(sample, Values.status(sample).value(), sample.micros());
  }

  /**
   * Returns a sample's value, in the data type that its tag had then, with another status and time.
   */
  static DataValue of(Sample sample, long status, long micros) {
    TagType type = sample.type();
    Object value = sample.value();
    return of(
        type == null || value == null
            ? Variant.NULL_VALUE
            : Shape.scalar(UaType.of(type)).variant(value),
        status,
        micros);
  }

  /** Returns a calculated number, or no value if the status is Bad. */
  static DataValue calculated(Number value, long status, int bits, long micros) {
    return status == BAD
        ? none(BAD, micros)
        : of(new Variant(value), status | CALCULATED | bits, micros);
  }

  static DataValue noData(long micros) {
    return none(StatusCodes.Bad_NoData, micros);
  }

  static DataValue none(long status, long micros) {
    return of(Variant.NULL_VALUE, status, micros);
  }

  private static DataValue of(Variant value, long status, long micros) {
    return new DataValue(
        value,
        status == GOOD ? StatusCode.GOOD : new StatusCode(status),
        Values.timeOfMicros(micros),
        null);
  }
}
