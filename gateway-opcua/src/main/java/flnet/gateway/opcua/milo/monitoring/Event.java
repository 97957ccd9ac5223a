package flnet.gateway.opcua.milo.monitoring;

import flnet.gateway.core.Internal;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.jspecify.annotations.Nullable;

/**
 * One event as filters see it. All items share it, so it never changes.
 *
 * @param types its type, and every supertype up to BaseEventType
 * @param fields gives the value at a browse path, or null if the event has no such field. The empty
 *     path gives the ConditionId.
 */
@Internal
public record Event(List<NodeId> types, Function<List<QualifiedName>, @Nullable Variant> fields) {
  /** Makes an event whose fields have no parts. */
  public static Event of(List<NodeId> types, Map<QualifiedName, Variant> fields) {
    return new Event(types, path -> path.size() == 1 ? fields.get(path.get(0)) : null);
  }
}
