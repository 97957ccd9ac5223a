package flnet.gateway.opcua.space.tree;

import flnet.gateway.opcua.space.model.Entry;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.enumerated.NodeClass;

/** An entry that is a plain folder. */
interface Folder extends Entry {
  @Override
  default NodeClass nodeClass() {
    return NodeClass.Object;
  }

  @Override
  default NodeId typeDefinition() {
    return NodeIds.FolderType;
  }
}
