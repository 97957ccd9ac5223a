package flnet.gateway.opcua.space;

import flnet.gateway.core.Internal;
import flnet.gateway.core.access.Role;
import flnet.gateway.core.history.History;
import flnet.gateway.core.tag.TagService;
import flnet.gateway.opcua.security.CertificateExpiry;
import flnet.gateway.opcua.space.event.Events;
import flnet.gateway.opcua.space.history.HistoryReads;
import flnet.gateway.opcua.space.model.Method;
import flnet.gateway.opcua.space.model.Names;
import flnet.gateway.opcua.space.model.Refusal;
import flnet.gateway.opcua.space.model.Shape;
import flnet.gateway.opcua.space.model.Variable;
import flnet.gateway.opcua.space.request.CallOperation;
import flnet.gateway.opcua.space.sampling.Subscriptions;
import flnet.gateway.opcua.space.tree.TagVariable;
import flnet.gateway.opcua.space.tree.Tree;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.core.Reference;
import org.eclipse.milo.opcua.sdk.server.AddressSpaceManager;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.structured.CallResponse;

/** The networks as OPC UA nodes, in namespace {@code urn:flnet-gateway} at index 2. */
@Internal
public final class GatewayNamespace {
  /** The bytes of text that count as one array element in the size of a value. */
  private static final int TEXT_BYTES_PER_ELEMENT = 8;

  private final OpcUaServer server;
  private final List<TagService> networks;
  private final Subscriptions subscriptions;
  private final Events events;
  private final Instances instances;
  private final Types types;
  private final Tree tree;
  private final HistoryReads historyReads;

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
    this(server, networks, reloadTags, overloaded, BrowseMemory.BITS);
  }

  /** As the other constructors, with a choice of what Browse lists under {@code Memory/}. */
  public GatewayNamespace(
      OpcUaServer server,
      List<TagService> networks,
      Supplier<List<String>> reloadTags,
      BooleanSupplier overloaded,
      BrowseMemory listed) {
    this(server, networks, reloadTags, overloaded, listed, History.none());
  }

  /** As the other constructors, for a gateway that records a history. */
  public GatewayNamespace(
      OpcUaServer server,
      List<TagService> networks,
      Supplier<List<String>> reloadTags,
      BooleanSupplier overloaded,
      BrowseMemory listed,
      History history) {
    if (!server.getNamespaceTable().add(Names.URI).equals(Names.NAMESPACE)) {
      throw new IllegalStateException("Another namespace has taken index 2");
    }
    this.server = server;
    this.networks = List.copyOf(networks);
    tree =
        new Tree(networks, history, reloadMethod(reloadTags, server.getExecutorService()), listed);
    subscriptions = new Subscriptions(server, tree, overloaded);
    events = new Events(server, history);
    historyReads = new HistoryReads(server, tree, history);
    instances = new Instances(server, tree, subscriptions, events);
    types = new Types(server, tree.networks());
  }

  /** Returns what answers HistoryRead. */
  public HistoryReads historyReads() {
    return historyReads;
  }

  /** Adds the reasons for failed calls, which Milo's Call service leaves out. */
  public static CallResponse withDiagnostics(CallResponse response) {
    return CallOperation.withDiagnostics(response);
  }

  /**
   * The references of a network's object or of a node below it, made as the stream is read; empty
   * for any other node.
   */
  @Internal
  public Optional<Stream<Reference>> references(NodeId id) {
    return Optional.ofNullable(tree.find(id)).map(found -> Tree.references(id, found, true));
  }

  /**
   * The size of a variable's value in array elements, without reading it; 0 for a number.
   *
   * @param lasting whether an array of no fixed length that has no value yet counts as its longest
   */
  public int elements(NodeId id, boolean lasting) {
    Tree.Found found = tree.find(id);
    if (found == null || !(found.entry() instanceof Variable variable)) {
      return 0;
    }
    int length = variable.shape().length();
    if (length == Shape.ANY_LENGTH) {
      Object now = variable.read(found.service().network().snapshot()).value().value();
      if (now instanceof Object[] array) {
        return array.length;
      }
      return lasting ? variable.longest() : 0;
    }
    int textBytes = variable instanceof TagVariable tag ? tag.tag().format().lengthBytes() : 0;
    return Math.max(0, length) + Math.max(1, length) * textBytes / TEXT_BYTES_PER_ELEMENT;
  }

  /** Sends a certificate's expiry event now, and later to each new event item. */
  @Internal
  public void warnOfExpiry(CertificateExpiry expiry, String text) {
    events.warn(expiry, text);
  }

  /**
   * Stops sending expiry events to new items, except for the certificates with these thumbprints.
   */
  @Internal
  public void keepWarnings(Set<String> thumbprints) {
    events.keepWarnings(thumbprints);
  }

  /** Registers the namespace with Milo and follows the networks. Call it before clients connect. */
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
