package flnet.gateway.opcua.space.model;

import flnet.gateway.core.Internal;
import java.util.List;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.enumerated.NodeClass;

/**
 * An object whose name and type the standard gives.
 *
 * @param reference the type of the reference from its parent
 */
@Internal
public record StandardObject(
    String name, String description, NodeId typeDefinition, NodeId reference, List<Entry> children)
    implements Entry {
  @Override
  public NodeClass nodeClass() {
    return NodeClass.Object;
  }

  @Override
  public QualifiedName browseName() {
    return new QualifiedName(0, name);
  }

  @Override
  public NodeId referenceFrom(Entry parent) {
    return reference;
  }
}
