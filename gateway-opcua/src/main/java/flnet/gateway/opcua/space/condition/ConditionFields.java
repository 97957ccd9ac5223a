package flnet.gateway.opcua.space.condition;

import static flnet.gateway.opcua.space.model.UaType.BOOLEAN;
import static flnet.gateway.opcua.space.model.UaType.LOCALIZED_TEXT;
import static flnet.gateway.opcua.space.model.UaType.NODE_ID;
import static flnet.gateway.opcua.space.model.UaType.STRING;
import static flnet.gateway.opcua.space.model.UaType.UINT16;

import flnet.gateway.core.Internal;
import flnet.gateway.core.alarm.AlarmState;
import flnet.gateway.core.alarm.AlarmState.Kind;
import flnet.gateway.core.tag.AlarmRule.Limit;
import flnet.gateway.opcua.milo.monitoring.Event;
import flnet.gateway.opcua.space.model.Names;
import flnet.gateway.opcua.space.model.UaType;
import flnet.gateway.opcua.space.model.Values;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;

/**
 * The variables of the conditions, as Part 9 names them. An alarm's node and its events both take
 * theirs from here.
 */
@Internal
public final class ConditionFields {
  private static final List<NodeId> ALARM_TYPES =
      List.of(
          NodeIds.AlarmConditionType,
          NodeIds.AcknowledgeableConditionType,
          NodeIds.ConditionType,
          NodeIds.BaseEventType);

  private static final Map<Kind, List<NodeId>> TYPES =
      Map.of(
          Kind.BOOL, alarmTypes(NodeIds.OffNormalAlarmType, NodeIds.DiscreteAlarmType),
          Kind.LIMIT, alarmTypes(NodeIds.ExclusiveLimitAlarmType, NodeIds.LimitAlarmType),
          Kind.BUILT_IN,
              alarmTypes(
                  NodeIds.SystemOffNormalAlarmType,
                  NodeIds.OffNormalAlarmType,
                  NodeIds.DiscreteAlarmType));

  /**
   * These say which event it is, and keep their values while the alarm is disabled (Part 9, 5.5.2).
   */
  static final List<Part> ALWAYS =
      List.of(
          Part.property(
              "EventId",
              UaType.BYTE_STRING,
              "The last event's id, for Acknowledge",
              state -> state.eventId().bytes()),
          Part.property(
              "EventType", NODE_ID, "The alarm's type", state -> typeOf(state.subject().kind())),
          Part.property(
              "SourceNode",
              NODE_ID,
              "What the alarm is about",
              state -> Names.id(state.subject().source())),
          Part.property(
              "SourceName", STRING, "The path of the source", state -> state.subject().source()),
          Part.time("Time", "When the last event happened", AlarmState::millis),
          Part.time("ReceiveTime", "The same as Time", AlarmState::millis),
          Part.property(
              "ConditionName",
              STRING,
              "The alarm's name below its source",
              state -> state.subject().name()),
          Part.property(
              "Retain", BOOLEAN, "It is active or not acknowledged", AlarmState::needsAttention),
          Part.twoState("EnabledState", "Enabled", "Disabled", AlarmState::enabled));

  static final List<Part> WHILE_ENABLED =
      List.of(
          Part.property(
              "Message",
              LOCALIZED_TEXT,
              "Why it was last raised",
              state -> text(state.cause().message(), state.cause().usersText())),
          Part.property("Severity", UINT16, "1 to 1000", state -> state.cause().severity()),
          Part.property(
              "ConditionClassId",
              NODE_ID,
              "Whether it is about the process or the system",
              state ->
                  isBuiltIn(state)
                      ? NodeIds.SystemConditionClassType
                      : NodeIds.ProcessConditionClassType),
          Part.property(
              "ConditionClassName",
              LOCALIZED_TEXT,
              "The name of that class",
              state ->
                  LocalizedText.english(
                      isBuiltIn(state) ? "SystemConditionClassType" : "ProcessConditionClassType")),
          Part.property(
              "BranchId",
              NODE_ID,
              "Always null, since an alarm has no branches",
              state -> NodeId.NULL_VALUE),
          Part.timed(
              "Quality",
              UaType.STATUS_CODE,
              "The status of the value that it is judged by",
              state -> Values.status(state.quality()),
              AlarmState::millis),
          Part.timed(
              "LastSeverity",
              UINT16,
              "The severity before the present one",
              AlarmState::lastSeverity,
              AlarmState::millis),
          Part.timed(
              "Comment",
              LOCALIZED_TEXT,
              "The last comment",
              state -> text(state.comment().text(), true),
              state -> state.comment().millis()),
          Part.property(
              "ClientUserId",
              STRING,
              "Who last acknowledged it or commented on it",
              state -> state.comment().user()),
          Part.twoState(
              "AckedState",
              "Acknowledged",
              "Unacknowledged",
              AlarmState::acknowledged,
              Part.time("TransitionTime", "When it last changed", AlarmState::acknowledgedMillis)),
          Part.twoState(
              "ActiveState",
              "Active",
              "Inactive",
              AlarmState::active,
              Part.time("TransitionTime", "When it last changed", AlarmState::activeMillis),
              Part.property(
                  "EffectiveDisplayName",
                  LOCALIZED_TEXT,
                  "The state, with the limit that is passed",
                  ConditionFields::effectiveState)),
          Part.property(
              "InputNode",
              NODE_ID,
              "The tag that it is judged by",
              state -> isBuiltIn(state) ? NodeId.NULL_VALUE : Names.id(state.subject().source())),
          Part.property("SuppressedOrShelved", BOOLEAN, "Always false", state -> false));

  static final Part NORMAL_STATE =
      Part.property(
          "NormalState",
          NODE_ID,
          "Always null, since no node holds the normal value",
          state -> NodeId.NULL_VALUE);

  static final Map<Limit, Part> LIMITS =
      Arrays.stream(Limit.values())
          .collect(
              Collectors.toMap(
                  limit -> limit,
                  limit ->
                      Part.property(
                          Names.of(limit) + "Limit",
                          UaType.DOUBLE,
                          "The key " + limit.key(),
                          state -> state.subject().limits().get(limit))));

  static final String LIMIT_STATE = "LimitState";

  /** This lies in the object {@link #LIMIT_STATE}. */
  static final Part CURRENT_LIMIT =
      new Part(
          "CurrentState",
          LOCALIZED_TEXT,
          NodeIds.FiniteStateVariableType,
          "The limit that is passed",
          state -> passed(state).map(limit -> LocalizedText.english(Names.of(limit))).orElse(null),
          List.of(
              Part.property(
                  "Id",
                  NODE_ID,
                  "That limit's state",
                  state -> passed(state).map(ConditionFields::stateOf).orElse(null))));

  private static final Map<List<QualifiedName>, Part> BY_PATH = index();

  private ConditionFields() {}

  /**
   * Returns the event that announces a state. Its fields are worked out only as a filter asks for
   * them.
   */
  public static Event event(AlarmState state) {
    return new Event(
        typesOf(state.subject().kind()),
        path -> {
          Part part = BY_PATH.get(path);
          return part == null ? null : part.in(state);
        });
  }

  static NodeId typeOf(Kind kind) {
    return typesOf(kind).get(0);
  }

  private static List<NodeId> typesOf(Kind kind) {
    return Objects.requireNonNull(TYPES.get(kind));
  }

  private static List<NodeId> alarmTypes(NodeId... own) {
    return Stream.concat(Stream.of(own), ALARM_TYPES.stream()).toList();
  }

  private static Map<List<QualifiedName>, Part> index() {
    Map<List<QualifiedName>, Part> index = new HashMap<>();
    index.put(
        List.of(),
        Part.property("ConditionId", NODE_ID, "", state -> Names.id(state.subject().path())));
    Stream.of(ALWAYS, WHILE_ENABLED, List.of(NORMAL_STATE), LIMITS.values())
        .flatMap(Collection::stream)
        .forEach(part -> add(index, List.of(), part));
    add(index, List.of(new QualifiedName(0, LIMIT_STATE)), CURRENT_LIMIT);
    return index;
  }

  private static void add(
      Map<List<QualifiedName>, Part> index, List<QualifiedName> above, Part part) {
    List<QualifiedName> path =
        Stream.concat(above.stream(), Stream.of(new QualifiedName(0, part.name()))).toList();
    index.put(path, part);
    part.parts().forEach(inner -> add(index, path, inner));
  }

  private static boolean isBuiltIn(AlarmState state) {
    return state.subject().kind() == Kind.BUILT_IN;
  }

  /** A user's text gets no locale, since its language is unknown. */
  private static LocalizedText text(String text, boolean isUsers) {
    return isUsers ? new LocalizedText(null, text) : LocalizedText.english(text);
  }

  private static Optional<Limit> passed(AlarmState state) {
    return Optional.ofNullable(state.active() ? state.cause().limit() : null);
  }

  private static LocalizedText effectiveState(AlarmState state) {
    return LocalizedText.english(
        passed(state)
            .map(limit -> "Active/" + Names.of(limit))
            .orElse(state.active() ? "Active" : "Inactive"));
  }

  private static NodeId stateOf(Limit limit) {
    return switch (limit) {
      case LOW_LOW -> NodeIds.ExclusiveLimitStateMachineType_LowLow;
      case LOW -> NodeIds.ExclusiveLimitStateMachineType_Low;
      case HIGH -> NodeIds.ExclusiveLimitStateMachineType_High;
      case HIGH_HIGH -> NodeIds.ExclusiveLimitStateMachineType_HighHigh;
    };
  }
}
