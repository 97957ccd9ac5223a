package flnet.gateway.opcua.milo.monitoring;

import flnet.gateway.core.Internal;
import java.util.List;
import java.util.Map;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;

/**
 * One event as filters see it. All items share it, so it never changes.
 *
 * @param types its type, and every supertype up to BaseEventType
 * @param fields its values, by browse name
 */
@Internal
public record Event(List<NodeId> types, Map<QualifiedName, Variant> fields) {}
