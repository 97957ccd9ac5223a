package flnet.gateway.app.service;

import flnet.gateway.app.config.BrokerFiles;
import flnet.gateway.app.config.GatewayConfig;
import flnet.gateway.app.config.text.Literals;
import flnet.gateway.app.control.BrokerStatus;
import flnet.gateway.core.tag.TagService;
import flnet.gateway.mqtt.MqttFace;
import flnet.gateway.mqtt.MqttStatus;
import flnet.gateway.mqtt.settings.MqttSettings;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The MQTT face, if one is configured. Without one, none of that module's classes is loaded. */
final class Publishing {
  private final GatewayConfig config;
  private final @Nullable MqttFace face;

  Publishing(GatewayConfig config, List<TagService> services, DataFolder data) {
    this.config = config;
    face = config.mqtt().isEmpty() ? null : Maker.face(config.mqtt().get(), services, data);
  }

  void start() {
    if (face != null) {
      face.start();
    }
  }

  Optional<BrokerStatus> status() {
    if (face == null) {
      return Optional.empty();
    }
    MqttSettings settings = config.mqtt().orElseThrow();
    MqttStatus now = face.status();
    return Optional.of(
        new BrokerStatus(
            settings.broker().toString(),
            Literals.key(settings.format()),
            now.connected(),
            now.publishing(),
            now.buffered(),
            now.dropped(),
            now.problems()));
  }

  /** Stops as {@link MqttFace#stop} does. */
  void stop() {
    if (face != null) {
      face.stop();
    }
  }

  void close() {
    if (face != null) {
      face.close();
    }
  }

  /**
   * This is a class of its own because the JVM would load the types of these arguments to verify
   * the call.
   */
  private static final class Maker {
    static MqttFace face(MqttSettings settings, List<TagService> services, DataFolder data) {
      return new MqttFace(
          settings,
          services,
          data.path().resolve(DataFolder.MQTT),
          new BrokerFiles(settings.login()));
    }
  }
}
