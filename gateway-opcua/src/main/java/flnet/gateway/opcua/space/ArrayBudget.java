package flnet.gateway.opcua.space;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.util.concurrent.Semaphore;
import org.eclipse.milo.opcua.sdk.core.NumericRange;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.jspecify.annotations.Nullable;

/** Bounds the memory of monitored arrays, which the limit on the number of items does not. */
final class ArrayBudget {
  private static final int MAX_ELEMENTS = 1_000_000;
  private static final int MAX_QUEUED_ELEMENTS = 32_768;

  /** What a node's area counts as, since its length can change. */
  private static final int UNKNOWN_LENGTH = 512;

  private final Semaphore elements = new Semaphore(MAX_ELEMENTS);

  static UInteger queueSize(Variable variable, @Nullable NumericRange range, UInteger asked) {
    int elements = elements(variable, range);
    return elements == 0
        ? asked
        : uint(Math.min(asked.longValue(), Math.max(1, MAX_QUEUED_ELEMENTS / elements)));
  }

  void take(Sampler sampler) {
    if (!elements.tryAcquire(elements(sampler.variable(), sampler.range()))) {
      throw new Refusal(StatusCodes.Bad_TooManyMonitoredItems, "Too many arrays are monitored");
    }
  }

  void giveBack(Sampler sampler) {
    elements.release(elements(sampler.variable(), sampler.range()));
  }

  private static int elements(Variable variable, @Nullable NumericRange range) {
    Shape shape = variable.shape();
    if (!shape.isArray()) {
      return 0;
    }
    int length = shape.length() == Shape.ANY_LENGTH ? UNKNOWN_LENGTH : shape.length();
    if (range == null) {
      return length;
    }
    NumericRange.Bounds bounds = range.getBounds()[0];
    return Math.min(length - 1, bounds.getHigh() - bounds.getLow()) + 1;
  }
}
