package flnet.gateway.core.tag;

import flnet.gateway.core.Internal;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How a tag is recorded in the history.
 *
 * @param deadband a number is recorded only when it differs from the last recorded one by more than
 *     this, in the tag's own unit; with 0, every change is recorded
 */
@Internal
public record HistoryRule(double deadband) {
  private static final double ROUNDING = 1 + 1e-6;

  void check(Format format) {
    if (deadband != 0 && !format.type().isNumber()) {
      throw new TagKeyException(
          "history-deadband", "history-deadband is only for numbers; remove it");
    }
  }

  /**
   * Returns whether a value has moved far enough from the last recorded one to be recorded. An
   * array has if any element has.
   */
  public boolean hasMoved(@Nullable Object recorded, @Nullable Object value) {
    if (deadband == 0 || Objects.equals(recorded, value)) {
      return !Objects.equals(recorded, value);
    }
    if (recorded instanceof List<?> before
        && value instanceof List<?> now
        && before.size() == now.size()) {
      return IntStream.range(0, now.size()).anyMatch(i -> hasMoved(before.get(i), now.get(i)));
    }
    if (!(recorded instanceof Number before && value instanceof Number now)) {
      return true;
    }
    if (now instanceof Float || now instanceof Double) {
      // A step of exactly the deadband, such as from 0.7 to 0.8, comes out a little larger in
      // binary. A change to or
      // from NaN has no size, and is always recorded.
      return !(Math.abs(now.doubleValue() - before.doubleValue()) <= deadband * ROUNDING);
    }
    return (now instanceof BigInteger || now instanceof Long
            ? new BigDecimal(now.toString())
                .subtract(new BigDecimal(before.toString()))
                .abs()
                .doubleValue()
            : Math.abs(now.doubleValue() - before.doubleValue()))
        > deadband;
  }
}
