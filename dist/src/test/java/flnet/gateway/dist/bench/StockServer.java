package flnet.gateway.dist.bench;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.eclipse.milo.opcua.sdk.server.EndpointConfig;
import org.eclipse.milo.opcua.sdk.server.ManagedNamespaceWithLifecycle;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfig;
import org.eclipse.milo.opcua.sdk.server.items.DataItem;
import org.eclipse.milo.opcua.sdk.server.items.MonitoredItem;
import org.eclipse.milo.opcua.sdk.server.nodes.UaVariableNode;
import org.eclipse.milo.opcua.sdk.server.util.SubscriptionModel;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.security.DefaultCertificateManager;
import org.eclipse.milo.opcua.stack.core.security.MemoryCertificateQuarantine;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.transport.server.tcp.OpcTcpServerTransport;
import org.eclipse.milo.opcua.stack.transport.server.tcp.OpcTcpServerTransportConfig;

/** The reference for CPU: the same tags as ordinary Milo nodes, under its SubscriptionModel. */
public final class StockServer extends ManagedNamespaceWithLifecycle {
  static final String RUNNING = "The stock server is running";

  private final SubscriptionModel model;
  private final List<UaVariableNode> nodes = new ArrayList<>();
  private final int[] words = new int[Tags.WORDS];
  private int nextWord;

  private StockServer(OpcUaServer server) {
    super(server, "urn:flnet-gateway");
    model = new SubscriptionModel(server, this);
    getLifecycleManager().addLifecycle(model);
    getLifecycleManager().addStartupTask(() -> Tags.paths(Tags.MANY).forEach(this::add));
  }

  /** Serves on the given port of loopback, for an hour at most. */
  public static void main(String[] arguments) throws Exception {
    EndpointConfig endpoint =
        EndpointConfig.newBuilder()
            .setBindAddress("127.0.0.1")
            .setHostname("127.0.0.1")
            .setBindPort(Integer.parseInt(arguments[0]))
            .addTokenPolicy(OpcUaServerConfig.USER_TOKEN_POLICY_ANONYMOUS)
            .build();
    OpcUaServer server =
        new OpcUaServer(
            OpcUaServerConfig.builder()
                .setApplicationUri("urn:flnet-gateway:stock")
                .setCertificateManager(
                    new DefaultCertificateManager(new MemoryCertificateQuarantine()))
                .setEndpoints(Set.of(endpoint))
                .build(),
            profile -> new OpcTcpServerTransport(OpcTcpServerTransportConfig.newBuilder().build()));
    StockServer namespace = new StockServer(server);
    namespace.startup();
    server.startup().get();
    System.out.println(RUNNING);
    long start = System.nanoTime();
    for (long tick = 1; tick <= Duration.ofHours(1).dividedBy(Tags.PERIOD); tick++) {
      TimeUnit.NANOSECONDS.sleep(start + tick * Tags.PERIOD.toNanos() - System.nanoTime());
      namespace.change();
    }
    System.exit(0);
  }

  @Override
  public void onDataItemsCreated(List<DataItem> items) {
    model.onDataItemsCreated(items);
  }

  @Override
  public void onDataItemsModified(List<DataItem> items) {
    model.onDataItemsModified(items);
  }

  @Override
  public void onDataItemsDeleted(List<DataItem> items) {
    model.onDataItemsDeleted(items);
  }

  @Override
  public void onMonitoringModeChanged(List<MonitoredItem> items) {
    model.onMonitoringModeChanged(items);
  }

  private void add(String path) {
    UaVariableNode node =
        new UaVariableNode.UaVariableNodeBuilder(getNodeContext())
            .setNodeId(Client.node(path))
            .setBrowseName(newQualifiedName(path))
            .setDisplayName(LocalizedText.english(path))
            .setDataType(NodeIds.UInt16)
            .setTypeDefinition(NodeIds.BaseDataVariableType)
            .setValue(new DataValue(new Variant(ushort(0))))
            .build();
    getNodeManager().addNode(node);
    nodes.add(node);
  }

  /** The same changes as {@link Tags#ring} makes. */
  private void change() {
    for (int i = 0; i < Tags.HUNDREDTH_WORDS; i++, nextWord = (nextWord + 1) % Tags.WORDS) {
      DataValue value = new DataValue(new Variant(ushort(++words[nextWord])));
      for (int tag = nextWord; tag < Tags.MANY; tag += Tags.WORDS) {
        nodes.get(tag).setValue(value);
      }
    }
  }
}
