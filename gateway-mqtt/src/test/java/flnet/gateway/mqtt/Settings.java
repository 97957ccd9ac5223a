package flnet.gateway.mqtt;

import flnet.gateway.mqtt.settings.Broker;
import flnet.gateway.mqtt.settings.MqttSettings;
import flnet.gateway.mqtt.settings.Selection;
import java.time.Duration;

/** The settings of a test, which start at the defaults of the configuration. */
public final class Settings {
  public Broker broker = Broker.parse("tcp://127.0.0.1");
  public MqttSettings.Format format = MqttSettings.Format.SPARKPLUG;
  public boolean version5 = true;
  public Duration keepAlive = Duration.ofSeconds(15);
  public String username;
  public Duration interval = Duration.ofMillis(100);
  public long bufferBytes = 16 << 20;
  public String primaryHost;
  public boolean jsonRetain;
  public Duration jsonRefresh = Duration.ofMinutes(1);
  public boolean writes;

  public MqttSettings build() {
    return new MqttSettings(
        broker,
        format,
        version5,
        "Plant1",
        "PressShop",
        "gw",
        keepAlive,
        new MqttSettings.Login(username, null, null, null, null),
        Selection.ALL,
        interval,
        bufferBytes,
        primaryHost,
        jsonRetain,
        jsonRefresh,
        writes,
        Duration.ofSeconds(5));
  }
}
