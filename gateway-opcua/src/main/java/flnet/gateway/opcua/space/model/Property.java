package flnet.gateway.opcua.space.model;

import flnet.gateway.core.Internal;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.memory.Snapshot;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;

/** One of OPC UA's standard properties, with a value that never changes. */
@Internal
public record Property(String name, String description, Shape shape, Object value)
    implements Variable {
  @Override
  public DataValue read(Snapshot snapshot) {
    return Values.of(shape.variant(value), Quality.GOOD, snapshot.takenAtMillis());
  }

  @Override
  public NodeId typeDefinition() {
    return NodeIds.PropertyType;
  }

  @Override
  public QualifiedName browseName() {
    return new QualifiedName(0, name);
  }

  @Override
  public NodeId referenceFrom(Entry parent) {
    return NodeIds.HasProperty;
  }
}
