package flnet.gateway.app.service;

import flnet.gateway.app.config.GatewayConfig;
import flnet.gateway.app.config.NetworkConfig;
import flnet.gateway.core.transport.Network;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;

/** A gateway's networks, each with its ring process. They warm up while the servers start. */
final class Rings implements AutoCloseable {
  private final Map<String, Network> networks = new HashMap<>();

  private Rings() {}

  /**
   * Starts the processes, none of which touches its ring yet. A failure's message is for the user.
   */
  static Rings open(GatewayConfig config, DataFolder data) throws IOException {
    Rings rings = new Rings();
    try {
      for (NetworkConfig each : config.networks()) {
        rings.networks.put(
            each.name(), Network.inOwnProcess(each.settings(), data.captures(each.name())));
      }
      return rings;
    } catch (UncheckedIOException e) {
      rings.close();
      throw new IOException(e.getMessage(), e);
    }
  }

  Network network(String name) {
    return Objects.requireNonNull(networks.get(name));
  }

  /** Closes all networks together. Closing them again does nothing. */
  @Override
  public void close() {
    networks.values().stream()
        .map(network -> Gateway.inBackground("stop", network::close))
        .toList()
        .forEach(CompletableFuture::join);
  }
}
