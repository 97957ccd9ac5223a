package flnet.gateway.mqtt.settings;

import flnet.gateway.core.Internal;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The block {@code mqtt} of a configuration.
 *
 * @param version5 whether the connection speaks MQTT 5, and not 3.1.1
 * @param interval the least time between two values of a tag; zero passes every change
 * @param bufferBytes the memory that changes may take while they cannot be delivered
 * @param primaryHost the Sparkplug host without which nothing is born; null if there is none
 * @param jsonRefresh how often JSON repeats every tag; zero for never
 * @param writeMaxAge how far the time of a write may be from this machine's clock
 */
@Internal
public record MqttSettings(
    Broker broker,
    Format format,
    boolean version5,
    String group,
    String edgeNode,
    String clientId,
    Duration keepAlive,
    Login login,
    Selection publish,
    Duration interval,
    long bufferBytes,
    @Nullable String primaryHost,
    boolean jsonRetain,
    Duration jsonRefresh,
    boolean writes,
    Duration writeMaxAge) {
  /** The form of the topics and payloads. */
  public enum Format {
    SPARKPLUG,
    JSON
  }

  /**
   * The user's name, and the files that are read at each connection. A null stands for a key that
   * is not set.
   *
   * @param caFile the authorities that may sign the broker's certificate, in place of Java's own
   * @param keyFile the key of {@code certFile}, which may be that same file
   */
  public record Login(
      @Nullable String username,
      @Nullable Path passwordFile,
      @Nullable Path caFile,
      @Nullable Path certFile,
      @Nullable Path keyFile) {}
}
