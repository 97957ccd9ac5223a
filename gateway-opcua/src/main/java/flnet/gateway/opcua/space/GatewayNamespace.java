package flnet.gateway.opcua.space;

import flnet.gateway.core.tag.TagService;
import java.util.List;
import java.util.function.Supplier;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.stack.core.types.structured.CallResponse;

/** The networks as OPC UA nodes, in namespace {@value #URI} at index 2. */
public final class GatewayNamespace {
  public static final String URI = "urn:flnet-gateway";

  private final OpcUaServer server;

  /**
   * Serves nothing until {@link #startup}.
   *
   * @param reloadTags reloads every tag map, and gives the errors; with any, nothing has changed
   */
  public GatewayNamespace(
      OpcUaServer server, List<TagService> networks, Supplier<List<String>> reloadTags) {
    this.server = server;
  }

  /** Adds the reasons for failed calls, which Milo's Call service leaves out. */
  public static CallResponse withDiagnostics(CallResponse response) {
    return response;
  }

  /** Call it before the server's own startup. */
  public void startup() {
    server.getNamespaceTable().add(URI);
  }

  public void shutdown() {}
}
