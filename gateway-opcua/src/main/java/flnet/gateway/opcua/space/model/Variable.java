package flnet.gateway.opcua.space.model;

import flnet.gateway.core.Internal;
import flnet.gateway.core.access.Permission;
import flnet.gateway.core.access.WriteRules;
import flnet.gateway.core.feed.Delta;
import flnet.gateway.core.feed.Span;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.tag.Write;
import org.eclipse.milo.opcua.sdk.core.NumericRange;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.enumerated.NodeClass;
import org.jspecify.annotations.Nullable;

/** An entry with a value, which it takes from a snapshot of its network. */
@Internal
public interface Variable extends Entry {

  Shape shape();

  DataValue read(Snapshot snapshot);

  default DataValue read(Snapshot snapshot, @Nullable NumericRange range) {
    return Values.slice(read(snapshot), range);
  }

  /** The words that alone decide its value and status, if there are such. */
  default @Nullable Span span() {
    return null;
  }

  /** False only if a read would give the same value and status as before. It must be cheap. */
  default boolean mayDiffer(Delta delta, @Nullable NumericRange range) {
    Span span = span();
    return span == null || delta.touches(span);
  }

  /** The most elements that an array of no fixed length can come to have. */
  default int longest() {
    return 0;
  }

  /** Returns whether the gateway records the variable's values. */
  default boolean hasHistory() {
    return false;
  }

  default double minSamplingMillis() {
    return 0;
  }

  /** Who may write at least a part of the value. */
  default Permission permission(WriteRules rules, Snapshot snapshot) {
    return Permission.nobody("The variable is read-only");
  }

  /**
   * Who may make this write of the variable. Only a write tells which words of a whole area are
   * meant.
   */
  default Permission permission(WriteRules rules, Snapshot snapshot, Write write) {
    return permission(rules, snapshot);
  }

  /**
   * Turns an unwrapped value into a write. It is called only if somebody has the {@link
   * #permission}.
   *
   * @param firstIndex {@link Write#WHOLE}, or where in the array the values go
   */
  default Write write(Object value, int firstIndex) {
    throw new UnsupportedOperationException(name() + " is read-only");
  }

  @Override
  default NodeClass nodeClass() {
    return NodeClass.Variable;
  }

  @Override
  default NodeId typeDefinition() {
    return NodeIds.BaseDataVariableType;
  }
}
