package flnet.gateway.opcua;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import flnet.gateway.opcua.security.CertificateExpiry;
import flnet.gateway.opcua.security.Role;
import flnet.gateway.opcua.security.TestIdentity;
import flnet.gateway.opcua.space.BrowseMemory;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaMonitoredItem;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaSubscription;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.enumerated.BrowseDirection;
import org.eclipse.milo.opcua.stack.core.types.enumerated.NodeClass;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.ContentFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.EventFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.ReferenceDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.SimpleAttributeOperand;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the server says of itself, and what it lists. */
class ServerObjectIT extends ServerRig {
  private OpcUaClient client;

  @Test
  void claimsFacetsAndRealLimitsAndDescribesItsNamespace() throws Exception {
    startWith(BrowseMemory.BITS);

    assertThat((String[]) value("/ServerCapabilities/ServerProfileArray"))
        .contains("http://opcfoundation.org/UA-Profile/Server/StandardDataChangeSubscription2017")
        .noneMatch(uri -> uri.contains("StandardUA"));
    assertThat(value("/ServerCapabilities/MaxMonitoredItemsQueueSize")).isEqualTo(uint(1000));
    assertThat(value("/ServerCapabilities/MaxSelectClauseParameters")).isEqualTo(uint(1000));
    assertThat(value("/Namespaces/urn:flnet-gateway/NamespaceUri")).isEqualTo("urn:flnet-gateway");
    assertThat(value("/ServiceLevel")).as("with the ring down").isEqualTo(ubyte(1));
    assertThat(children(NodeIds.Server))
        .map(child -> child.getBrowseName().name())
        .contains("ServerStatus", "line1")
        .doesNotContain("PublishSubscribe", "ServerConfiguration", "SetSubscriptionDurable");
    assertThat(children(NodeIds.Server_ServerCapabilities))
        .filteredOn(child -> child.getNodeClass() == NodeClass.Variable)
        .allSatisfy(
            limit ->
                assertThat(value("/ServerCapabilities/" + limit.getBrowseName().name()))
                    .as("%s", limit.getBrowseName())
                    .isNotNull());
    ReadValueId executable =
        new ReadValueId(
            NodeIds.ConditionType_ConditionRefresh,
            AttributeId.Executable.uid(),
            null,
            QualifiedName.NULL_VALUE);
    assertThat(
            client
                .read(0, TimestampsToReturn.Neither, List.of(executable))
                .getResults()[0]
                .value()
                .value())
        .isEqualTo(true);
  }

  @Test
  void makesNoDiagnosticsNodesForASession() throws Exception {
    startWith(BrowseMemory.BITS);

    // Milo would add them on another thread, a moment after the session is made.
    await()
        .during(Duration.ofSeconds(1))
        .untilAsserted(
            () ->
                assertThat(children(NodeIds.Server_ServerDiagnostics_SessionsDiagnosticsSummary))
                    .isNotEmpty()
                    .noneMatch(child -> child.getNodeClass() == NodeClass.Object));
  }

  @ParameterizedTest
  @CsvSource({"BITS, 512, 16", "WORDS, 512, 0", "ARRAYS, 0, 0"})
  void listsMemoryAsDeepAsAskedAndResolvesAllOfIt(BrowseMemory listed, int words, int bits)
      throws Exception {
    startWith(listed);
    NodeId bit = new NodeId(2, "line1/Memory/Area1/7/3");

    assertThat(children(new NodeId(2, "line1/Memory/Area1"))).hasSize(words);
    assertThat(children(new NodeId(2, "line1/Memory/Area1/7"))).hasSize(bits);
    assertThat(client.readValue(0, TimestampsToReturn.Neither, bit).statusCode().value())
        .isEqualTo(StatusCodes.Bad_WaitingForInitialData);
  }

  @Test
  void warnsOfAClientsCertificateAndItsAuthoritysInTheLogAndAsEvents() throws Exception {
    TestIdentity authority = TestIdentity.authority("plant", 29);
    TestIdentity ending = TestIdentity.client("historian", -1, 20);
    start(defaults());
    trust(scada);
    trust(authority);
    logged("The certificate of the authority \"CN=plant\" expires on");
    client = connect(scada);
    SimpleAttributeOperand thumbprint =
        new SimpleAttributeOperand(
            new NodeId(2, "/CertificateExpiryEventType"),
            new QualifiedName[] {new QualifiedName(2, "Thumbprint")},
            AttributeId.Value.uid(),
            null);
    OpcUaMonitoredItem item =
        OpcUaMonitoredItem.newEventItem(
            NodeIds.Server,
            new EventFilter(new SimpleAttributeOperand[] {thumbprint}, new ContentFilter(null)));
    List<Object> events = new CopyOnWriteArrayList<>();
    item.setEventValueListener((same, fields) -> events.add(fields[0].value()));
    OpcUaSubscription subscription = new OpcUaSubscription(client, 10);
    subscription.create();
    subscription.addMonitoredItem(item);
    subscription.createMonitoredItems();

    trust(ending);

    assertThat(logged("The certificate of the client"))
        .contains("historian", "cert remove " + ending.thumbprint());
    PATIENTLY.untilAsserted(
        () -> assertThat(events).containsExactly(authority.thumbprint(), ending.thumbprint()));
    assertThat(server.certificates())
        .map(CertificateExpiry::kind)
        .map(Enum::name)
        .containsExactly("CLIENT", "AUTHORITY", "CLIENT", "SERVER");
    assertThat(log).filteredOn(line -> line.contains("expires on")).hasSize(2);
  }

  private void startWith(BrowseMemory listed) throws IOException, UaException {
    start(
        with(unencrypted(Optional.of(Role.VIEWER)), OpcUaSettings.DEFAULTS.modes(), listed),
        silentNetwork());
    client = connect(ANONYMOUS);
  }

  /** Finds a variable below Server by browsing, as a client that knows no NodeId would. */
  private Object value(String path) throws UaException {
    NodeId at = NodeIds.Server;
    for (String name : path.substring(1).split("/", -1)) {
      at =
          children(at).stream()
              .filter(child -> name.equals(child.getBrowseName().name()))
              .findAny()
              .orElseThrow()
              .getNodeId()
              .toNodeIdOrThrow(client.getNamespaceTable());
    }
    return client.readValue(0, TimestampsToReturn.Neither, at).value().value();
  }

  private List<ReferenceDescription> children(NodeId node) throws UaException {
    return List.of(
        client
            .browse(
                new BrowseDescription(
                    node,
                    BrowseDirection.Forward,
                    NodeIds.HierarchicalReferences,
                    true,
                    uint(0),
                    uint(63)))
            .getReferences());
  }
}
