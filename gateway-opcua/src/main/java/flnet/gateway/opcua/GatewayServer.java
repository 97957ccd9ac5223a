package flnet.gateway.opcua;

import flnet.gateway.core.tag.TagService;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;

/** The OPC UA server over the gateway's networks. */
@SuppressWarnings({"DoNotCallSuggester", "UnusedVariable"})
public final class GatewayServer implements AutoCloseable {
  /**
   * Opens nothing until {@link #start}.
   *
   * @param dataDir holds the certificates and the users
   * @param reloadTags reloads the tag maps and returns the errors, none on success
   */
  public GatewayServer(
      OpcUaSettings settings,
      Path dataDir,
      List<TagService> networks,
      Supplier<List<String>> reloadTags) {}

  /** Names the configuration file in the commands that the log suggests. Call before start. */
  public void configFile(Path file) {}

  /**
   * Begins to serve. If this machine lacks the bind address, the server says so and keeps trying.
   *
   * @throws IOException with a message for the user
   */
  public void start() throws IOException {
    throw new UnsupportedOperationException();
  }

  /** Where clients can connect, the most useful first. */
  public List<String> endpointUrls() {
    throw new UnsupportedOperationException();
  }

  /** The sessions that are open now, the oldest first. */
  public List<ConnectedClient> clients() {
    throw new UnsupportedOperationException();
  }

  /** Closes every connection, within 2 s. */
  @Override
  public void close() {}
}
