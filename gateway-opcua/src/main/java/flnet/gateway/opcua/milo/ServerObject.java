package flnet.gateway.opcua.milo;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import flnet.gateway.core.Internal;
import flnet.gateway.core.table.OwnStatus;
import flnet.gateway.core.tag.TagService;
import flnet.gateway.opcua.milo.monitoring.EventSelection;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.eclipse.milo.opcua.sdk.core.AccessLevel;
import org.eclipse.milo.opcua.sdk.core.Reference;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.nodes.UaMethodNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaVariableNode;
import org.eclipse.milo.opcua.sdk.server.nodes.filters.AttributeFilters;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.structured.SignedSoftwareCertificate;

/** Corrects what Milo's Server object says of the gateway. */
@Internal
public final class ServerObject {
  private static final String PROFILE = "http://opcfoundation.org/UA-Profile/";

  /**
   * The facets that the server claims. The manual's page on OPC UA facets says why it claims no
   * full profile.
   */
  private static final List<String> FACETS =
      List.of(
          "Transport/uatcp-uasc-uabinary",
          "Server/EmbeddedDataChangeSubscription",
          "Server/StandardDataChangeSubscription2017",
          "Server/EnhancedDataChangeSubscription2017",
          "Server/StandardEventSubscription",
          "Server/DataAccess",
          "Server/Methods",
          "Server/ReverseConnect");

  /**
   * The children of Server that stay listed. Milo lists many more, such as PubSub and certificate
   * push, which are all empty.
   */
  private static final Set<NodeId> SERVED_PARTS =
      Set.of(
          NodeIds.Server_ServerArray,
          NodeIds.Server_NamespaceArray,
          NodeIds.Server_ServerStatus,
          NodeIds.Server_ServiceLevel,
          NodeIds.Server_Auditing,
          NodeIds.Server_ServerCapabilities,
          NodeIds.Server_ServerDiagnostics,
          NodeIds.Server_VendorServerInfo,
          NodeIds.Server_ServerRedundancy,
          NodeIds.Server_Namespaces,
          NodeIds.Server_GetMonitoredItems,
          NodeIds.Server_ResendData);

  private static final Set<NodeId> UNSERVED_CAPABILITIES =
      Set.of(
          NodeIds.Server_ServerCapabilities_OperationLimits_MaxNodesPerHistoryUpdateData,
          NodeIds.Server_ServerCapabilities_OperationLimits_MaxNodesPerHistoryUpdateEvents,
          NodeIds.Server_ServerCapabilities_OperationLimits_MaxNodesPerNodeManagement);

  /**
   * A client may call these on an alarm, and some clients first ask whether they are executable.
   */
  private static final Set<NodeId> ALARM_METHODS =
      Set.of(
          NodeIds.AcknowledgeableConditionType_Acknowledge,
          NodeIds.ConditionType_AddComment,
          NodeIds.ConditionType_Enable,
          NodeIds.ConditionType_Disable);

  // The ranges of ServiceLevel (Part 4, 6.6.2.4.2).
  private static final int NO_DATA = 1;
  private static final int BEST_DEGRADED = 199;
  private static final int HEALTHY = 255;

  private ServerObject() {}

  public static void describe(OpcUaServer server, List<TagService> networks) {
    // Diagnostics would show every viewer the other sessions, so they stay off and their
    // EnabledFlag is read-only.
    UaVariableNode diagnostics = variable(server, NodeIds.Server_ServerDiagnostics_EnabledFlag);
    diagnostics.setAccessLevel(AccessLevel.toValue(AccessLevel.READ_ONLY));
    diagnostics.setUserAccessLevel(AccessLevel.toValue(AccessLevel.READ_ONLY));

    withdrawEmptyClaims(server);
    variable(server, NodeIds.Server_ServiceLevel)
        .getFilterChain()
        .addLast(
            AttributeFilters.getValue(
                context ->
                    new DataValue(
                        new Variant(
                            ubyte(
                                serviceLevel(
                                    networks.stream()
                                        .map(each -> each.network().snapshot().self())
                                        .toList()))))));
    set(
        server,
        NodeIds.Server_ServerCapabilities_ServerProfileArray,
        FACETS.stream().map(PROFILE::concat).toArray(String[]::new));
    set(
        server,
        NodeIds.Server_ServerCapabilities_SoftwareCertificates,
        new SignedSoftwareCertificate[0]);
    set(
        server,
        NodeIds.Server_ServerCapabilities_MaxMonitoredItemsQueueSize,
        uint(Limits.QUEUE_SIZE));
    addLimit(
        server,
        NodeIds.Server_ServerCapabilities_MaxMonitoredItemsPerSubscription,
        "MaxMonitoredItemsPerSubscription",
        Limits.ITEMS_PER_SESSION);
    addLimit(
        server,
        NodeIds.Server_ServerCapabilities_MaxSelectClauseParameters,
        "MaxSelectClauseParameters",
        EventSelection.MAX_FIELDS);
    addLimit(
        server,
        NodeIds.Server_ServerCapabilities_MaxWhereClauseParameters,
        "MaxWhereClauseParameters",
        EventSelection.MAX_WHERE_OPERANDS);
  }

  /**
   * Returns the ServiceLevel: 255 (Healthy) if every ring is fully served, 1 (NoData) if none is
   * heard, and otherwise 2 to 199 (Degraded) in proportion. A ring on which the gateway gave up its
   * areas can be read but not written, and counts half.
   */
  static int serviceLevel(List<OwnStatus> rings) {
    int halves =
        rings.stream()
            .filter(OwnStatus::ringHeard)
            .mapToInt(ring -> ring.addressOverlap() ? 1 : 2)
            .sum();
    if (halves == 2 * rings.size()) {
      return HEALTHY;
    }
    return halves == 0
        ? NO_DATA
        : Math.max(NO_DATA + 1, BEST_DEGRADED * halves / (2 * rings.size()));
  }

  /**
   * Hides the parts of Server that the gateway does not serve from Browse, and marks their methods
   * as not executable. Their NodeIds still resolve, for clients that have them.
   */
  private static void withdrawEmptyClaims(OpcUaServer server) {
    unlist(server, NodeIds.Server, child -> !SERVED_PARTS.contains(child));

    unlist(
        server, NodeIds.Server_ServerCapabilities_OperationLimits, UNSERVED_CAPABILITIES::contains);

    set(server, NodeIds.Server_ServerCapabilities_MaxQueryContinuationPoints, ushort(0));
    for (UaNode node : server.getOpcUaNamespace().getNodeManager().getNodes()) {
      if (node instanceof UaMethodNode method
          && !NodeAccess.HARMLESS_METHODS.contains(method.getNodeId())
          && !ALARM_METHODS.contains(method.getNodeId())) {
        method.setExecutable(false);
        method.setUserExecutable(false);
      }
    }
  }

  private static void unlist(OpcUaServer server, NodeId parentId, Predicate<NodeId> unserved) {
    UaNode parent = server.getAddressSpaceManager().getManagedNode(parentId).orElseThrow();
    for (Reference reference : List.copyOf(parent.getReferences())) {
      if (reference.isForward()
          && !reference.getReferenceTypeId().equals(NodeIds.HasTypeDefinition)
          && reference
              .getTargetNodeId()
              .toNodeId(server.getNamespaceTable())
              .filter(unserved)
              .isPresent()) {
        parent.removeReference(reference);
      }
    }
  }

  static void set(OpcUaServer server, NodeId id, Object value) {
    variable(server, id).setValue(new DataValue(new Variant(value)));
  }

  /** Adds a property to ServerCapabilities. Milo deletes those of the limits that it lacks. */
  private static void addLimit(OpcUaServer server, NodeId id, String name, int limit) {
    UaNode capabilities =
        server
            .getAddressSpaceManager()
            .getManagedNode(NodeIds.Server_ServerCapabilities)
            .orElseThrow();
    UaVariableNode.build(
        capabilities.getNodeContext(),
        node ->
            node.setNodeId(id)
                .setBrowseName(new QualifiedName(0, name))
                .setDisplayName(LocalizedText.english(name))
                .setDataType(NodeIds.UInt32)
                .setTypeDefinition(NodeIds.PropertyType)
                .setValue(new DataValue(new Variant(uint(limit))))
                .setMinimumSamplingInterval(1000.0)
                .addReference(
                    new Reference(
                        id, NodeIds.HasProperty, capabilities.getNodeId().expanded(), false))
                .buildAndAdd());
  }

  private static UaVariableNode variable(OpcUaServer server, NodeId id) {
    return (UaVariableNode) server.getAddressSpaceManager().getManagedNode(id).orElseThrow();
  }
}
