package flnet.gateway.app.config;

import flnet.gateway.app.cli.Plural;
import flnet.gateway.app.config.text.Literals;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.mqtt.settings.MqttSettings;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine;

/** What {@code check} says of the block {@code mqtt}. */
final class MqttSummary {
  private MqttSummary() {}

  /**
   * A file that cannot be used is only a warning: the gateway starts without it, and reads it at
   * each connection.
   */
  static void print(GatewayConfig config, Path file, CommandLine command) {
    MqttSettings mqtt = config.mqtt().orElseThrow();
    try {
      new BrokerFiles(mqtt.login()).read();
    } catch (IOException e) {
      command.getErr().println(file + ": warning: mqtt: " + e.getMessage());
    }
    List<Tag> tags =
        config.networks().stream()
            .flatMap(
                network ->
                    network.tags().tags().stream()
                        .filter(tag -> mqtt.publish().includes(network.name(), tag)))
            .toList();
    PrintWriter out = command.getOut();
    out.println(
        "  MQTT: "
            + Plural.counted(tags.size(), "tag")
            + " to "
            + mqtt.broker()
            + " as "
            + Literals.key(mqtt.format())
            + ", group "
            + mqtt.group()
            + ", edge node "
            + mqtt.edgeNode()
            + (mqtt.writes()
                ? "; "
                    + tags.stream().filter(Tag::writable).count()
                    + " can be written through the broker"
                : "; writes are off"));
    int polled = (int) tags.stream().filter(tag -> tag.address() instanceof Address.Block).count();
    if (polled > 0) {
      out.println(
          "    This has "
              + Plural.counted(polled, "message tag")
              + " polled without pause, which loads the ring.");
    }
  }
}
