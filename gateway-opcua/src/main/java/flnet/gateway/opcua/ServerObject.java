package flnet.gateway.opcua;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import flnet.gateway.core.table.OwnStatus;
import flnet.gateway.core.tag.TagService;
import flnet.gateway.opcua.monitoring.EventSelection;
import java.util.List;
import org.eclipse.milo.opcua.sdk.core.AccessLevel;
import org.eclipse.milo.opcua.sdk.core.Reference;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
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
final class ServerObject {
  private static final String PROFILE = "http://opcfoundation.org/UA-Profile/";

  /** The manual's page on OPC UA facets says why no full profile is among these. */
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

  // The ranges of ServiceLevel (Part 4, 6.6.2.4.2).
  private static final int NO_DATA = 1;
  private static final int BEST_DEGRADED = 199;
  private static final int HEALTHY = 255;

  private ServerObject() {}

  static void describe(OpcUaServer server, List<TagService> networks) {
    // Diagnostics would show every viewer the other sessions. They are off, and nobody can write
    // this.
    UaVariableNode diagnostics = variable(server, NodeIds.Server_ServerDiagnostics_EnabledFlag);
    diagnostics.setAccessLevel(AccessLevel.toValue(AccessLevel.READ_ONLY));
    diagnostics.setUserAccessLevel(AccessLevel.toValue(AccessLevel.READ_ONLY));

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
   * Healthy only if every ring is heard, and NoData if none is. A ring on which the gateway gave up
   * its areas can be read but not written, and counts half.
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

  private static void set(OpcUaServer server, NodeId id, Object value) {
    variable(server, id).setValue(new DataValue(new Variant(value)));
  }

  /** Milo deletes the properties for the limits that it does not have itself. */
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
