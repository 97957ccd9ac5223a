package flnet.gateway.opcua.space.history;

import flnet.gateway.core.Internal;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.opcua.space.model.Names;
import flnet.gateway.opcua.space.model.Refusal;
import java.util.Arrays;
import java.util.function.Function;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;

/** The aggregates of Part 13 that the gateway works out. */
@Internal
@SuppressWarnings("ImmutableEnumChecker") // A NodeId never changes, and the functions hold nothing.
public enum Aggregate {
  AVERAGE(NodeIds.AggregateFunction_Average, true, interval -> new Tally(interval, true).average()),
  TIME_AVERAGE(NodeIds.AggregateFunction_TimeAverage, true, SlopedAverage::of),
  TIME_AVERAGE2(NodeIds.AggregateFunction_TimeAverage2, true, SteppedAverage::of),
  MINIMUM(NodeIds.AggregateFunction_Minimum, true, interval -> new Tally(interval, true).minimum()),
  MAXIMUM(NodeIds.AggregateFunction_Maximum, true, interval -> new Tally(interval, true).maximum()),
  COUNT(NodeIds.AggregateFunction_Count, false, interval -> new Tally(interval, false).count()),
  START(NodeIds.AggregateFunction_Start, false, interval -> new Tally(interval, false).start()),
  END(NodeIds.AggregateFunction_End, false, interval -> new Tally(interval, false).end()),
  INTERPOLATIVE(
      NodeIds.AggregateFunction_Interpolative,
      false,
      interval -> Bounds.interpolated(interval.series(), interval.stampMicros(), interval.rules()));

  private final NodeId id;
  private final boolean needsNumbers;
  private final Function<Interval, DataValue> function;

  Aggregate(NodeId id, boolean needsNumbers, Function<Interval, DataValue> function) {
    this.id = id;
    this.needsNumbers = needsNumbers;
    this.function = function;
  }

  /**
   * Returns the aggregate that a client names for a tag, or throws a {@link Refusal}. A bool counts
   * as 0 or 1.
   */
  static Aggregate of(NodeId id, Format format) {
    Aggregate found =
        Arrays.stream(values())
            .filter(each -> each.id.equals(id))
            .findFirst()
            .orElseThrow(
                () ->
                    new Refusal(
                        StatusCodes.Bad_AggregateNotSupported,
                        "The aggregates are " + Arrays.stream(values()).map(Names::of).toList()));
    if (found.needsNumbers && (format.isArray() || format.type() == TagType.STRING)) {
      throw new Refusal(
          StatusCodes.Bad_AggregateInvalidInputs,
          Names.of(found) + " is for one number or one bool");
    }
    return found;
  }

  public NodeId id() {
    return id;
  }

  DataValue over(Interval interval) {
    return function.apply(interval);
  }
}
