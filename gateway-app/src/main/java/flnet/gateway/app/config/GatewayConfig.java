package flnet.gateway.app.config;

import flnet.gateway.opcua.OpcUaSettings;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * A configuration with no error in it. {@link ConfigLoader} makes one.
 *
 * @param networks at least one, in the order of the file
 * @param dataDir absolute; it may not exist yet
 * @param warnings each as {@code file:line: warning: what, and the fix}
 */
public record GatewayConfig(
    List<NetworkConfig> networks,
    OpcUaSettings opcua,
    WebSettings web,
    Path dataDir,
    List<String> warnings) {

  public GatewayConfig {
    networks = List.copyOf(networks);
    warnings = List.copyOf(warnings);
  }

  public Optional<NetworkConfig> network(String name) {
    return networks.stream().filter(network -> network.name().equals(name)).findFirst();
  }
}
