package flnet.gateway.opcua.milo;

import flnet.gateway.core.Internal;
import flnet.gateway.core.history.History;
import flnet.gateway.opcua.space.history.Aggregate;
import flnet.gateway.opcua.space.tree.Attributes;
import java.util.List;
import org.eclipse.milo.opcua.sdk.core.Reference;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaObjectNode;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;

/** Fills in what the Server object says of the history, which Milo leaves empty. */
@Internal
public final class HistoryCapabilities {
  private static final List<NodeId> SERVED =
      List.of(
          NodeIds.HistoryServerCapabilities_AccessHistoryDataCapability,
          NodeIds.HistoryServerCapabilities_AccessHistoryEventsCapability);

  private static final List<NodeId> UNSERVED =
      List.of(
          NodeIds.HistoryServerCapabilities_InsertDataCapability,
          NodeIds.HistoryServerCapabilities_ReplaceDataCapability,
          NodeIds.HistoryServerCapabilities_UpdateDataCapability,
          NodeIds.HistoryServerCapabilities_DeleteRawCapability,
          NodeIds.HistoryServerCapabilities_DeleteAtTimeCapability,
          NodeIds.HistoryServerCapabilities_InsertEventCapability,
          NodeIds.HistoryServerCapabilities_ReplaceEventCapability,
          NodeIds.HistoryServerCapabilities_UpdateEventCapability,
          NodeIds.HistoryServerCapabilities_DeleteEventCapability,
          NodeIds.HistoryServerCapabilities_InsertAnnotationCapability);

  private HistoryCapabilities() {}

  public static void describe(OpcUaServer server, History history) {
    SERVED.forEach(id -> ServerObject.set(server, id, true));
    UNSERVED.forEach(id -> ServerObject.set(server, id, false));
    ServerObject.set(server, NodeIds.HistoryServerCapabilities_ServerTimestampSupported, true);
    // An answer is bounded in bytes, and 0 says that no count is.
    ServerObject.set(server, NodeIds.HistoryServerCapabilities_MaxReturnDataValues, UInteger.MIN);
    ServerObject.set(server, NodeIds.HistoryServerCapabilities_MaxReturnEventValues, UInteger.MIN);
    UaNode functions = node(server, NodeIds.HistoryServerCapabilities_AggregateFunctions);
    for (Aggregate aggregate : Aggregate.values()) {
      functions.addReference(
          new Reference(functions.getNodeId(), NodeIds.Organizes, aggregate.id().expanded(), true));
    }
    UaObjectNode notifier = (UaObjectNode) node(server, NodeIds.Server);
    history.whenOn(() -> notifier.setEventNotifier(Attributes.eventNotifier(true)));
  }

  private static UaNode node(OpcUaServer server, NodeId id) {
    return server.getAddressSpaceManager().getManagedNode(id).orElseThrow();
  }
}
