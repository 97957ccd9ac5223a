package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;

/**
 * Gives each test a {@link Site} whose gateway can be told to publish as the edge node E of the
 * group G.
 */
abstract class OnBroker extends OnPage {
  static final String PUBLISHING = "MQTT: Publishing to";

  /** Sets the block {@code mqtt}, in place of any earlier one. */
  void publishTo(String url, String keys) throws IOException {
    String others = Files.readString(site.config).replaceFirst("(?s)\nmqtt \\{.*", "");
    Files.writeString(
        site.config,
        others
            + "\nmqtt { broker = \"%s\", group = G, edge-node = E\n%s\n}\n".formatted(url, keys));
  }

  /** Returns a metric's value, such as 1 for {@code flnet_mqtt_connected}. */
  double metric(String name) {
    return anyone
        .get("/metrics")
        .text()
        .lines()
        .filter(line -> line.startsWith(name + " "))
        .mapToDouble(line -> Double.parseDouble(line.substring(name.length())))
        .findFirst()
        .orElseThrow();
  }

  void awaitMetric(String name, double least) {
    await(name).atMost(Launched.PATIENCE).until(() -> metric(name) >= least);
  }

  /** Has the other node give the tag Count these values, each for some turns. */
  void count(int... values) {
    for (int value : values) {
      site.send((short) value);
    }
  }

  static void assertNoStackTrace(Launched gateway) {
    assertThat(gateway.output()).doesNotContain("\tat ", "Exception", " ERROR ");
  }
}
