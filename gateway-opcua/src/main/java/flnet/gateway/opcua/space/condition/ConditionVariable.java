package flnet.gateway.opcua.space.condition;

import flnet.gateway.core.alarm.AlarmState;
import flnet.gateway.core.alarm.Alarms;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.opcua.space.model.Entry;
import flnet.gateway.opcua.space.model.Shape;
import flnet.gateway.opcua.space.model.Values;
import flnet.gateway.opcua.space.model.Variable;
import java.util.List;
import java.util.Objects;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;

/**
 * A variable of one alarm, which shows its present state.
 *
 * @param alarm the alarm's path
 * @param always whether the variable has a value while the alarm is disabled
 */
record ConditionVariable(Alarms alarms, String alarm, Part part, boolean always)
    implements Variable {
  @Override
  public String name() {
    return part.name();
  }

  @Override
  public String description() {
    return part.description();
  }

  @Override
  public Shape shape() {
    return Shape.scalar(part.type());
  }

  @Override
  public NodeId typeDefinition() {
    return part.typeDefinition();
  }

  @Override
  public QualifiedName browseName() {
    return new QualifiedName(0, part.name());
  }

  @Override
  public NodeId referenceFrom(Entry parent) {
    return part.typeDefinition().equals(NodeIds.PropertyType)
        ? NodeIds.HasProperty
        : NodeIds.HasComponent;
  }

  @Override
  public List<Entry> children() {
    return part.parts().stream()
        .<Entry>map(inner -> new ConditionVariable(alarms, alarm, inner, always))
        .toList();
  }

  @Override
  public DataValue read(Snapshot snapshot) {
    AlarmState state = alarms.state(alarm);
    if (state == null) {
      // A reload has added the alarm a moment ago.
      return Values.bad(Quality.WAITING_FOR_DATA, snapshot.takenAtMillis());
    }
    Variant value = state.enabled() || always ? part.in(state) : null;
    DataValue shown =
        Values.of(
            Objects.requireNonNullElse(value, Variant.NULL_VALUE), Quality.GOOD, state.millis());
    return value != null
        ? shown
        : shown.withStatus(
            new StatusCode(
                state.enabled()
                    ? StatusCodes.Bad_StateNotActive
                    : StatusCodes.Bad_ConditionDisabled));
  }
}
