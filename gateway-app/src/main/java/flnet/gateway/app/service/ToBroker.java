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

/** The MQTT face of a gateway that has an {@code mqtt} block. */
record ToBroker(MqttSettings settings, MqttFace face) implements Face<BrokerStatus> {
  static Face<BrokerStatus> of(GatewayConfig config, List<TagService> services, DataFolder data) {
    MqttSettings settings = config.mqtt().orElseThrow();
    return new ToBroker(
        settings,
        new MqttFace(
            settings,
            services,
            data.path().resolve(DataFolder.MQTT),
            new BrokerFiles(settings.login())));
  }

  @Override
  public void start() {
    face.start();
  }

  @Override
  public Optional<BrokerStatus> status() {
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

  @Override
  public void stop() {
    face.stop();
  }

  @Override
  public void close() {
    face.close();
  }
}
