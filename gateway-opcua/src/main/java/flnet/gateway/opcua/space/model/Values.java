package flnet.gateway.opcua.space.model;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.Internal;
import flnet.gateway.core.history.Sample;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.tag.Reading;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.eclipse.milo.opcua.sdk.core.NumericRange;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.jspecify.annotations.Nullable;

/** Makes the DataValues that clients get, and maps each {@link Quality} to its status code. */
@Internal
public final class Values {
  /** The start of 1970 in OPC UA's time, which counts ticks of 100 ns from 1601. */
  private static final long TICKS_AT_EPOCH = 116_444_736_000_000_000L;

  private static final StatusCode STOPPED = new StatusCode(StatusCodes.Uncertain_LastUsableValue);

  /**
   * A cache of DateTimes by millisecond, since thousands of values have the same time. Its length
   * must be a power of 2.
   */
  private static final AtomicReferenceArray<@Nullable DateTime> RECENT_TIMES =
      new AtomicReferenceArray<>(1024);

  private Values() {}

  /** Makes a value. It has a server time already, or Milo would copy each value to add one. */
  public static DataValue of(Variant value, Quality quality, long sourceMillis) {
    return new DataValue(
        value, status(quality), time(sourceMillis), time(System.currentTimeMillis()));
  }

  public static DataValue bad(Quality quality, long sourceMillis) {
    return of(Variant.NULL_VALUE, quality, sourceMillis);
  }

  public static DataValue bad(StatusCode status) {
    return new DataValue(Variant.NULL_VALUE, status, null, null);
  }

  public static DataValue of(Reading reading, Shape shape) {
    Object value = reading.value();
    if (value != null) {
      return of(shape.variant(value), reading.quality(), reading.timestampMillis());
    }
    return bad(reading.quality(), reading.timestampMillis()).withStatus(status(reading));
  }

  /** Returns the status that a client gets with a reading. */
  public static StatusCode status(Reading reading) {
    return reading.failure() instanceof FlnetException failure
            && failure.reason() != FlnetException.Reason.NOT_IN_RING
        ? Refusal.of(failure).status()
        : status(reading.quality());
  }

  /**
   * Returns the status of a sample of the history. A gap is Bad_DataLost, which the standard has
   * for a collection that was stopped or lost.
   */
  public static StatusCode status(Sample sample) {
    Quality quality = sample.quality();
    return quality == null ? new StatusCode(StatusCodes.Bad_DataLost) : status(quality);
  }

  /** Parses an index range. Returns null, which means the whole value, if there is no text. */
  public static @Nullable NumericRange range(@Nullable String text) {
    try {
      return text == null || text.isEmpty() ? null : NumericRange.parse(text);
    } catch (UaException e) {
      throw new Refusal(
          StatusCodes.Bad_IndexRangeInvalid,
          "An index range is like 5, or 5:8 with the lower first");
    }
  }

  public static DataValue slice(DataValue whole, @Nullable NumericRange range) {
    if (range == null || whole.statusCode().isBad()) {
      return whole;
    }
    try {
      Variant part = new Variant(NumericRange.readFromValueAtRange(whole.value(), range));
      return new DataValue(part, whole.statusCode(), whole.sourceTime(), whole.serverTime());
    } catch (UaException e) {
      return bad(new StatusCode(StatusCodes.Bad_IndexRangeNoData));
    }
  }

  /** Returns a time of the history, which counts microseconds since the epoch. */
  public static DateTime timeOfMicros(long micros) {
    return new DateTime(TICKS_AT_EPOCH + 10 * micros);
  }

  /**
   * Returns a time in microseconds since the epoch. A time between two of those is rounded up, or
   * else down.
   */
  public static long micros(DateTime time, boolean roundUp) {
    long ticks = Math.max(0, Math.min(time.getUtcTime(), Long.MAX_VALUE - 9)) - TICKS_AT_EPOCH;
    return Math.floorDiv(ticks + (roundUp ? 9 : 0), 10);
  }

  public static DateTime time(long epochMillis) {
    long ticks = TICKS_AT_EPOCH + 10_000 * epochMillis;
    int slot = (int) epochMillis & (RECENT_TIMES.length() - 1);
    DateTime time = RECENT_TIMES.getAcquire(slot);
    if (time == null || time.getUtcTime() != ticks) {
      time = new DateTime(ticks);
      RECENT_TIMES.setRelease(slot, time);
    }
    return time;
  }

  public static StatusCode status(Quality quality) {
    return switch (quality) {
      case GOOD -> StatusCode.GOOD;
      case STOPPED -> STOPPED;
      case DEVICE_FAILURE -> new StatusCode(StatusCodes.Bad_DeviceFailure);
      case NO_COMMUNICATION -> new StatusCode(StatusCodes.Bad_NoCommunication);
      case WAITING_FOR_DATA -> new StatusCode(StatusCodes.Bad_WaitingForInitialData);
      case CONFIGURATION_ERROR -> new StatusCode(StatusCodes.Bad_ConfigurationError);
      case OUT_OF_SERVICE -> new StatusCode(StatusCodes.Bad_OutOfService);
    };
  }
}
