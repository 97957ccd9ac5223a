package flnet.gateway.opcua.space.model;

import flnet.gateway.core.Internal;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.enumerated.NodeClass;
import org.jspecify.annotations.Nullable;

/**
 * What the gateway knows of one OPC UA node. Entries for tags, words and bits are made when a
 * request names them, so that those cost no memory. An entry does not know its own path.
 */
@Internal
public interface Entry {
  String name();

  String description();

  NodeClass nodeClass();

  /** The type definition; the null NodeId for a method. */
  NodeId typeDefinition();

  /** The children of an entry that has a few fixed ones. */
  default List<Entry> children() {
    return List.of();
  }

  /**
   * Returns the children that a Browse lists. An unfinished Browse keeps the stream, so a long one
   * must be lazy.
   */
  default Stream<Entry> listed() {
    return children().stream();
  }

  /** The child with this name, listed or not. */
  default @Nullable Entry child(String name) {
    for (Entry child : children()) {
      if (child.name().equals(name)) {
        return child;
      }
    }
    return null;
  }

  default QualifiedName browseName() {
    return Names.qualified(name());
  }

  /** The type of the reference from its parent. */
  default NodeId referenceFrom(Entry parent) {
    return parent.typeDefinition().equals(NodeIds.FolderType)
        ? NodeIds.Organizes
        : NodeIds.HasComponent;
  }

  /**
   * Returns whether the entry is an alarm, to which its parent also has a HasCondition reference.
   */
  default boolean isCondition() {
    return false;
  }
}
