package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import flnet.gateway.loopback.Ports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What the built launcher does about MQTT with no broker at all. */
class MqttIT extends OnBroker {
  @Test
  void withoutItsBlockNoneOfItsClassesIsLoaded() throws IOException {
    Path classes = Files.createTempFile(folder.getParent(), "classes", ".log");
    try (Launched gateway =
        site.start(Launcher.built().with("JAVA_OPTS", "-Xlog:class+load:file=" + classes))) {
      gateway.awaitLine(Site.RUNNING);
      assertThat(anyone.get("/metrics").ok().text()).doesNotContain("mqtt");
      anyone.get("/api/status").ok();
      assertThat(Launcher.built().run("status", "--config", site.config).out())
          .contains("line1")
          .doesNotContain("MQTT");
      Launcher.built().run("reload", "--config", site.config).orFail();
      gateway.stop().orFail();
    }
    assertThat(Files.readAllLines(classes))
        .anyMatch(line -> line.contains("app.service.Faces "))
        .filteredOn(
            line ->
                line.matches(
                    ".* (flnet.gateway.mqtt|com.hivemq|io.reactivex|com.google.protobuf)\\..*"))
        .isEmpty();
  }

  @Test
  void aBrokerThatIsDownIsShownEverywhereAndHoldsNothingUp() throws Exception {
    String url = "tcp://127.0.0.1:" + Ports.claim();
    publishTo(url, "interval = 0, buffer = 1KiB, writes = true");
    assertThat(Launcher.built().run("check", "--config", site.config).orFail())
        .contains(
            "MQTT: 3 tags to " + url + " as sparkplug, group G, edge node E; 2 can be written");
    try (Launched gateway = startInRing()) {
      count(IntStream.rangeClosed(1, 20).toArray());
      awaitMetric("flnet_mqtt_dropped_total", 1);
      assertThat(metric("flnet_mqtt_buffered")).isEqualTo(12);
      assertThat(metric("flnet_mqtt_connected")).isZero();
      assertThat(anyone.get("/api/status").at("mqtt.problems.0")).startsWith("Nothing listens");
      // On a busy machine the ring itself can be unhealthy for a moment.
      await()
          .atMost(Launched.PATIENCE)
          .untilAsserted(
              () ->
                  assertThat(Launcher.built().run("status", "--config", site.config).orFail())
                      .contains(
                          url + ", sparkplug, NOT CONNECTED, 12 buffered", "Start the broker"));
      assertThat(Launcher.built().run("status", "--json", "--config", site.config).out())
          .contains("\"connected\": false");

      site.edit("1KiB", "2KiB");
      Launched.Result reload = Launcher.built().run("reload", "--config", site.config);
      assertThat(reload.out() + reload.err()).contains("mqtt changed, which needs a restart");
      gateway.stop().orFail();
      assertThat(gateway.lines("Nothing listens")).hasSize(1);
      assertThat(gateway.output()).contains("have a gap from", "The buffer is lost with this stop");
      assertNoStackTrace(gateway);
    }
  }

  @Test
  void checkWarnsOfAFileThatItCannotUse() throws IOException {
    publishTo("ssl://127.0.0.1", "tls.ca-file = \"gateway.conf\"");
    Launched.Result check = Launcher.built().run("check", "--config", site.config);
    assertThat(check.status()).isZero();
    assertThat(check.err()).contains("holds no certificate. Set mqtt.tls.ca-file");
  }
}
