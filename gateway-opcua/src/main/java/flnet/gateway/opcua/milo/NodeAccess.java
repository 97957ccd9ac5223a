package flnet.gateway.opcua.milo;

import flnet.gateway.core.Internal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.servicesets.impl.AccessController.AccessResult;
import org.eclipse.milo.opcua.sdk.server.servicesets.impl.DefaultAccessController;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteValue;
import org.eclipse.milo.opcua.stack.core.util.Lists;

/**
 * The access check that makes Milo's own nodes read-only for everyone. Requests for the gateway's
 * nodes pass unchecked, because its namespace checks the role itself and Milo's check costs six
 * more reads for each node.
 */
@Internal
public final class NodeAccess extends DefaultAccessController {
  private static final int GATEWAY_NAMESPACE = 2;

  /**
   * The methods of the standard's own nodes that anyone may call. They act only on the caller's
   * subscriptions.
   */
  static final Set<NodeId> HARMLESS_METHODS =
      Set.of(
          NodeIds.Server_GetMonitoredItems,
          NodeIds.Server_ResendData,
          NodeIds.ConditionType_ConditionRefresh,
          NodeIds.ConditionType_ConditionRefresh2);

  private final OpcUaServer server;

  NodeAccess(OpcUaServer server) {
    super(server);
    this.server = server;
  }

  @Override
  public Map<ReadValueId, AccessResult> checkReadAccess(Session session, List<ReadValueId> reads) {
    Map<ReadValueId, AccessResult> results =
        judge(
            reads,
            read ->
                AttributeId.isValid(read.getAttributeId())
                    ? AccessResult.ALLOWED
                    : AccessResult.DENIED_ATTRIBUTE_ID_INVALID);
    List<ReadValueId> milos = reads.stream().filter(read -> !isGateways(read.getNodeId())).toList();
    if (!milos.isEmpty()) {
      results.putAll(super.checkReadAccess(session, milos));
    }
    return results;
  }

  @Override
  public Map<WriteValue, AccessResult> checkWriteAccess(Session session, List<WriteValue> writes) {
    return judge(
        writes,
        write ->
            isGateways(write.getNodeId())
                ? AccessResult.ALLOWED
                : deny(write.getNodeId(), StatusCodes.Bad_NotWritable));
  }

  @Override
  public Map<CallMethodRequest, AccessResult> checkCallAccess(
      Session session, List<CallMethodRequest> calls) {
    return judge(calls, this::judgeCall);
  }

  private AccessResult judgeCall(CallMethodRequest call) {
    if (isGateways(call.getObjectId())) {
      return AccessResult.ALLOWED;
    }
    if (!HARMLESS_METHODS.contains(call.getMethodId())) {
      return deny(call.getObjectId(), StatusCodes.Bad_NotExecutable);
    }
    // Milo takes a null for an argument of any type, and then fails on it.
    return Lists.ofNullable(call.getInputArguments()).stream().anyMatch(Variant::isNull)
        ? new AccessResult.Denied(StatusCodes.Bad_InvalidArgument)
        : AccessResult.ALLOWED;
  }

  /** No node is hidden: a denied entry makes Milo misplace the results of the others. */
  @Override
  public Map<NodeId, AccessResult> checkBrowseAccess(Session session, List<NodeId> nodes) {
    return judge(nodes, node -> AccessResult.ALLOWED);
  }

  private AccessResult deny(NodeId node, long status) {
    return new AccessResult.Denied(
        server.getAddressSpaceManager().getManagedNode(node).isPresent()
            ? status
            : StatusCodes.Bad_NodeIdUnknown);
  }

  public static boolean isGateways(NodeId node) {
    return node.getNamespaceIndex().intValue() == GATEWAY_NAMESPACE;
  }

  private static <T> Map<T, AccessResult> judge(
      List<T> operations, Function<T, AccessResult> rule) {
    Map<T, AccessResult> results = new HashMap<>();
    operations.forEach(operation -> results.put(operation, rule.apply(operation)));
    return results;
  }
}
