package flnet.gateway.opcua.space.condition;

import flnet.gateway.core.alarm.AlarmState;
import flnet.gateway.opcua.space.model.Shape;
import flnet.gateway.opcua.space.model.UaType;
import flnet.gateway.opcua.space.model.Values;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.jspecify.annotations.Nullable;

/**
 * A variable of a condition, which is also a field of its events.
 *
 * @param typeDefinition PropertyType for a property
 * @param get gives the value in a state, or null if the variable has none then
 */
record Part(
    String name,
    UaType type,
    NodeId typeDefinition,
    String description,
    Function<AlarmState, @Nullable Object> get,
    List<Part> parts) {
  static Part property(
      String name, UaType type, String description, Function<AlarmState, @Nullable Object> get) {
    return new Part(name, type, NodeIds.PropertyType, description, get, List.of());
  }

  /** Makes a ConditionVariable, whose one property says when it last changed. */
  static Part timed(
      String name,
      UaType type,
      String description,
      Function<AlarmState, @Nullable Object> get,
      ToLongFunction<AlarmState> millis) {
    return new Part(
        name,
        type,
        NodeIds.ConditionVariableType,
        description,
        get,
        List.of(time("SourceTimestamp", "When it was set", millis)));
  }

  /**
   * Makes a TwoStateVariable, whose value is the name of its state and whose Id is the state
   * itself.
   */
  static Part twoState(
      String name, String ifTrue, String ifFalse, Predicate<AlarmState> is, Part... more) {
    LocalizedText yes = LocalizedText.english(ifTrue);
    LocalizedText no = LocalizedText.english(ifFalse);
    return new Part(
        name,
        UaType.LOCALIZED_TEXT,
        NodeIds.TwoStateVariableType,
        ifTrue + " or " + ifFalse,
        state -> is.test(state) ? yes : no,
        Stream.concat(
                Stream.of(property("Id", UaType.BOOLEAN, "True while it is " + ifTrue, is::test)),
                Stream.of(more))
            .toList());
  }

  /** Makes a property with a time, of which 0 means never. */
  static Part time(String name, String description, ToLongFunction<AlarmState> millis) {
    return property(
        name,
        UaType.UTC_TIME,
        description,
        state ->
            millis.applyAsLong(state) == 0
                ? DateTime.NULL_VALUE
                : Values.time(millis.applyAsLong(state)));
  }

  @Nullable Variant in(AlarmState state) {
    Object value = get.apply(state);
    return value == null ? null : Shape.scalar(type).variant(value);
  }
}
