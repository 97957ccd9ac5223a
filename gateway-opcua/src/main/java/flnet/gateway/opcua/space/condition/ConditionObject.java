package flnet.gateway.opcua.space.condition;

import flnet.gateway.core.Internal;
import flnet.gateway.core.access.Role;
import flnet.gateway.core.alarm.AlarmState.Kind;
import flnet.gateway.core.alarm.Alarms;
import flnet.gateway.core.tag.AlarmRule.Limit;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagService;
import flnet.gateway.opcua.space.model.Entry;
import flnet.gateway.opcua.space.model.Method;
import flnet.gateway.opcua.space.model.StandardObject;
import flnet.gateway.opcua.space.model.UaType;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.enumerated.NodeClass;

/**
 * The node of one alarm, below its source.
 *
 * @param path the alarm's path, which is its NodeId's
 * @param limits the limits that a number's alarm has
 */
@Internal
public record ConditionObject(
    Alarms alarms, String path, String description, Kind kind, Set<Limit> limits) implements Entry {
  private static final List<Method.Parameter> EVENT_AND_COMMENT =
      List.of(
          new Method.Parameter(
              "EventId", UaType.BYTE_STRING, "Any event of the alarm since it was last raised"),
          new Method.Parameter("Comment", UaType.LOCALIZED_TEXT, "Up to 1,000 characters"));

  /** Makes the alarm of a tag that has one. */
  public static ConditionObject of(TagService service, Tag tag) {
    Set<Limit> limits = Objects.requireNonNull(tag.alarm()).limits().keySet();
    return new ConditionObject(
        service.alarms().all(),
        Alarms.pathOf(service.network().settings().name(), tag),
        "The tag's alarm",
        limits.isEmpty() ? Kind.BOOL : Kind.LIMIT,
        limits);
  }

  /** Makes a built-in alarm, at a path below the network's object. */
  public static ConditionObject builtIn(TagService service, String below, String description) {
    return new ConditionObject(
        service.alarms().all(),
        service.network().settings().name() + "/" + below,
        description,
        Kind.BUILT_IN,
        Set.of());
  }

  @Override
  public String name() {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  @Override
  public NodeClass nodeClass() {
    return NodeClass.Object;
  }

  @Override
  public NodeId typeDefinition() {
    return ConditionFields.typeOf(kind);
  }

  @Override
  public boolean isCondition() {
    return true;
  }

  @Override
  public List<Entry> children() {
    List<Entry> children = new ArrayList<>();
    ConditionFields.ALWAYS.forEach(
        part -> children.add(new ConditionVariable(alarms, path, part, true)));
    ConditionFields.WHILE_ENABLED.forEach(part -> children.add(variable(part)));
    if (kind == Kind.LIMIT) {
      limits.stream()
          .sorted()
          .forEach(
              limit ->
                  children.add(
                      variable(Objects.requireNonNull(ConditionFields.LIMITS.get(limit)))));
      children.add(
          new StandardObject(
              ConditionFields.LIMIT_STATE,
              "Which limit is passed",
              NodeIds.ExclusiveLimitStateMachineType,
              NodeIds.HasComponent,
              List.of(variable(ConditionFields.CURRENT_LIMIT))));
    } else {
      children.add(variable(ConditionFields.NORMAL_STATE));
    }
    children.add(
        method(
            "Acknowledge",
            "Says that an operator has seen the alarm",
            NodeIds.AcknowledgeableConditionType_Acknowledge,
            Alarms.TO_ACKNOWLEDGE,
            EVENT_AND_COMMENT,
            in -> alarms.acknowledge(in.actor(), path, in.bytes(0), in.text(1))));
    children.add(
        method(
            "AddComment",
            "Replaces the alarm's comment",
            NodeIds.ConditionType_AddComment,
            Alarms.TO_ACKNOWLEDGE,
            EVENT_AND_COMMENT,
            in -> alarms.addComment(in.actor(), path, in.bytes(0), in.text(1))));
    children.add(
        method(
            "Enable",
            "Lets the alarm be raised again",
            NodeIds.ConditionType_Enable,
            Alarms.TO_DISABLE,
            List.of(),
            in -> alarms.enable(in.actor(), path)));
    children.add(
        method(
            "Disable",
            "Silences the alarm for everyone, also after a restart",
            NodeIds.ConditionType_Disable,
            Alarms.TO_DISABLE,
            List.of(),
            in -> alarms.disable(in.actor(), path)));
    return children;
  }

  private Entry variable(Part part) {
    return new ConditionVariable(alarms, path, part, false);
  }

  private static Method method(
      String name,
      String description,
      NodeId id,
      Role role,
      List<Method.Parameter> inputs,
      Consumer<Method.Inputs> action) {
    return new Method(
        name,
        description,
        role,
        false,
        inputs,
        List.of(),
        (service, given) -> {
          action.accept(given);
          return CompletableFuture.completedFuture(List.of());
        },
        id);
  }
}
