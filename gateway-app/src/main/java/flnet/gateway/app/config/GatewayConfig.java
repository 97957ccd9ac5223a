package flnet.gateway.app.config;

import flnet.gateway.core.Internal;
import flnet.gateway.core.history.HistorySettings;
import flnet.gateway.enip.settings.AdapterSettings;
import flnet.gateway.mqtt.settings.MqttSettings;
import flnet.gateway.opcua.OpcUaSettings;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * A configuration with no error in it. {@link ConfigLoader} makes one.
 *
 * @param networks the blocks under {@code networks}, at least one, in the order of the file
 * @param opcua the settings of the OPC UA server
 * @param web the settings of the status page
 * @param dataDir the absolute path of the data folder, which may not exist yet
 * @param warnings what is allowed but probably a mistake, each as {@code file:line: warning: what,
 *     and the fix}
 * @param history how much history is kept. It is for the gateway's own use.
 * @param mqtt the broker to publish to, if any. It is for the gateway's own use.
 * @param ethernetIp the EtherNet/IP adapter, if any. It is for the gateway's own use.
 */
public record GatewayConfig(
    List<NetworkConfig> networks,
    OpcUaSettings opcua,
    WebSettings web,
    Path dataDir,
    List<String> warnings,
    @Internal HistorySettings history,
    @Internal Optional<MqttSettings> mqtt,
    @Internal Optional<AdapterSettings> ethernetIp) {
  @Internal
  public GatewayConfig {
    networks = List.copyOf(networks);
    warnings = List.copyOf(warnings);
  }

  /**
   * Makes a configuration with none of the blocks {@code history}, {@code mqtt} and {@code
   * ethernet-ip}.
   */
  public GatewayConfig(
      List<NetworkConfig> networks,
      OpcUaSettings opcua,
      WebSettings web,
      Path dataDir,
      List<String> warnings) {
    this(
        networks,
        opcua,
        web,
        dataDir,
        warnings,
        HistorySettings.DEFAULTS,
        Optional.empty(),
        Optional.empty());
  }

  /** Returns the network with exactly this name, or empty if there is none. */
  public Optional<NetworkConfig> network(String name) {
    return networks.stream().filter(network -> network.name().equals(name)).findFirst();
  }
}
