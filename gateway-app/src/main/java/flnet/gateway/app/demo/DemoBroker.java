package flnet.gateway.app.demo;

import flnet.gateway.app.cli.CommandException;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.mqtt.settings.Broker;
import java.util.List;

/** The demo's options for MQTT. */
final class DemoBroker {
  private DemoBroker() {}

  /**
   * Returns the block of the configuration, or throws {@link CommandException} if an option is
   * wrong.
   */
  static String block(String url, String format) {
    if (!List.of("sparkplug", "json").contains(format)) {
      throw CommandException.badInput("--mqtt-format takes sparkplug or json.");
    }
    try {
      return "mqtt { broker = \"%s\", format = %s, group = Demo, edge-node = Gateway, writes = true }\n"
          .formatted(Broker.parse(url), format);
    } catch (IllegalArgumentException e) {
      throw CommandException.badInput("--mqtt " + Problems.quote(url) + " " + e.getMessage() + ".");
    }
  }

  /** Returns a line that tells how to see the messages. */
  static String hint(String url, String format) {
    Broker broker = Broker.parse(url);
    return "To see its MQTT messages: mosquitto_sub -h %s -p %s %s"
        .formatted(
            broker.host(),
            broker.port(),
            format.equals("json")
                ? "-v -t 'flnet/Demo/#'"
                : "-F '%t, %l bytes' -t 'spBv1.0/Demo/#'");
  }
}
