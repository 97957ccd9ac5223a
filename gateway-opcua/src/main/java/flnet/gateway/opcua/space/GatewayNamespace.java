package flnet.gateway.opcua.space;

import flnet.gateway.core.tag.TagService;
import flnet.gateway.opcua.security.Role;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.eclipse.milo.opcua.sdk.server.AddressSpaceManager;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.structured.CallResponse;

/** The networks as OPC UA nodes, in namespace {@code urn:flnet-gateway} at index 2. */
public final class GatewayNamespace {
  private static final String URI = "urn:flnet-gateway";

  private final OpcUaServer server;
  private final List<TagService> networks;
  private final Subscriptions subscriptions;
  private final Events events;
  private final Instances instances;
  private final Types types;

  /**
   * Serves nothing until {@link #startup}.
   *
   * @param reloadTags reloads every tag map, and gives the errors; with any, nothing has changed
   */
  public GatewayNamespace(
      OpcUaServer server, List<TagService> networks, Supplier<List<String>> reloadTags) {
    this(server, networks, reloadTags, () -> false);
  }

  /**
   * As the other constructor, for a server that may run short of memory.
   *
   * @param overloaded while it gives true, large subscriptions are sampled less often
   */
  public GatewayNamespace(
      OpcUaServer server,
      List<TagService> networks,
      Supplier<List<String>> reloadTags,
      BooleanSupplier overloaded) {
    if (!server.getNamespaceTable().add(URI).equals(Names.NAMESPACE)) {
      throw new IllegalStateException("Another namespace has taken index 2");
    }
    this.server = server;
    this.networks = List.copyOf(networks);
    Tree tree = new Tree(networks, reloadMethod(reloadTags, server.getExecutorService()));
    subscriptions = new Subscriptions(server, tree, overloaded);
    events = new Events(server);
    instances = new Instances(tree, subscriptions, events);
    types = new Types(server, tree.networks());
  }

  /** Adds the reasons for failed calls, which Milo's Call service leaves out. */
  public static CallResponse withDiagnostics(CallResponse response) {
    return CallOperation.withDiagnostics(response);
  }

  /** Call it before clients can connect. */
  public void startup() {
    AddressSpaceManager spaces = server.getAddressSpaceManager();
    spaces.register(types.getNodeManager());
    spaces.register(types);
    spaces.registerFirst(instances);
    networks.forEach(subscriptions::follow);
    networks.forEach(events::follow);
  }

  /** Ends the polls and the events that clients have left behind. */
  public void shutdown() {
    AddressSpaceManager spaces = server.getAddressSpaceManager();
    spaces.unregister(instances);
    spaces.unregister(types);
    spaces.unregister(types.getNodeManager());
    subscriptions.close();
    events.close();
  }

  private static Method reloadMethod(Supplier<List<String>> reloadTags, Executor executor) {
    Supplier<List<Object>> reload =
        () -> {
          List<String> errors = reloadTags.get();
          if (!errors.isEmpty()) {
            throw new Refusal(StatusCodes.Bad_ConfigurationError, String.join("\n", errors));
          }
          return List.of();
        };
    return new Method(
        "ReloadTags",
        "Reads the tags of every network from the configuration again; errors change nothing",
        Role.ENGINEER,
        false,
        List.of(),
        List.of(),
        (service, inputs) -> CompletableFuture.supplyAsync(reload, executor));
  }
}
