package flnet.gateway.opcua.space.model;

import flnet.gateway.core.Internal;
import java.util.List;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.enumerated.NodeClass;

/** An object of one of the gateway's types, with the children that the type promises. */
@Internal
public record ObjectEntry(String name, String description, String typeName, List<Entry> children)
    implements Entry {
  @Override
  public NodeClass nodeClass() {
    return NodeClass.Object;
  }

  @Override
  public NodeId typeDefinition() {
    return Names.type(typeName);
  }
}
