package flnet.gateway.opcua.space.history;

import flnet.gateway.opcua.space.model.Refusal;
import flnet.gateway.opcua.space.model.Values;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.jspecify.annotations.Nullable;

/**
 * The times that a raw read or a read of events asks for (Part 11, 4.6).
 *
 * @param fromMicros the first time, which is included
 * @param toMicros the first time that is not; null if the request gives only one time
 * @param count the most values for one answer, or with only one time for all answers together
 */
record Domain(boolean forward, long fromMicros, @Nullable Long toMicros, long count) {
  /** Takes a request's times and count, or throws a {@link Refusal}. */
  static Domain of(DateTime start, DateTime end, UInteger numValues) {
    boolean hasStart = start.getUtcTime() > 0;
    boolean hasEnd = end.getUtcTime() > 0;
    long count = numValues.longValue() == 0 ? Long.MAX_VALUE : numValues.longValue();
    if (hasStart && hasEnd) {
      boolean forward = start.getUtcTime() <= end.getUtcTime();
      long from = Values.micros(start, forward);
      return new Domain(
          forward, from, start.equals(end) ? from + 1 : Values.micros(end, forward), count);
    }
    if (numValues.longValue() == 0 || !(hasStart || hasEnd)) {
      throw new Refusal(
          StatusCodes.Bad_HistoryOperationInvalid,
          "Give at least two of startTime, endTime and numValuesPerNode");
    }
    return new Domain(hasStart, Values.micros(hasStart ? start : end, hasStart), null, count);
  }

  /** Returns 1 if time flows forwards, and -1 if backwards. */
  int direction() {
    return forward ? 1 : -1;
  }

  boolean endsBefore(long micros) {
    return toMicros != null && (forward ? micros >= toMicros : micros <= toMicros);
  }

  /** Returns how many values the next answer may have, after so many in earlier ones. */
  long countAfter(long given) {
    return toMicros == null ? count - given : count;
  }
}
