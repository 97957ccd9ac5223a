package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.loopback.LoopbackRing;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** JSON through the built launcher and mosquitto, and the manual's recipe. */
class MqttJsonSystemIT extends OnBroker {
  @Test
  void theManualsRecipeShowsValuesAndThePageShowsTheBroker() throws Exception {
    List<String> commands =
        Pattern.compile("```sh\n(.*)\n```")
            .matcher(Files.readString(Path.of("../docs/mqtt.md")))
            .results()
            .map(found -> found.group(1))
            .toList();
    assertThat(commands).hasSize(3);
    try (Mosquitto broker = new Mosquitto(folder, "");
        BrokerClient all = new BrokerClient(broker);
        Launched demo =
            typed(
                commands.get(0),
                broker,
                "--port",
                site.port,
                "--web-port",
                webPort,
                "--address",
                LoopbackRing.claim().host(10));
        Launched subscriber = typed(commands.get(1), broker);
        Browser browser = new Browser()) {
      subscriber.awaitLine("\"quality\":\"Good\"");
      all.awaitText("tags/line1/Press/Setpoint", "1200");
      try (Launched write = typed(commands.get(2), broker)) {
        write.awaitExit().orFail();
      }
      all.awaitText("result/line1/Press/Setpoint", "{\"result\":\"Good\"}");
      all.awaitText("tags/line1/Press/ActiveSetpoint", "3000");

      browser.open("http://127.0.0.1:" + webPort + "/?lang=en");
      browser.awaitText("#mqtt tr", broker.url(), "JSON", "Publishing");
      browser.run("document.getElementById('mqtt').scrollIntoView()");
      browser.screenshot("mqtt");
      broker.kill();
      browser.resize(360, 740);
      browser.open("http://127.0.0.1:" + webPort + "/?lang=ja");
      browser.awaitText("#warnings li", "MQTT", "ブローカーのポートが開いていません");
      browser.assertFits("mqtt-warning");
      browser.awaitText("#mqtt tr", "未接続");
      browser.run("document.getElementById('mqtt').scrollIntoView()");
      browser.assertFits("mqtt");
      assertThat(browser.complaints()).isEmpty();
      assertNoStackTrace(demo);
    }
  }

  @Test
  void aLateSubscriberGetsWhatIsRetainedAndLearnsOfAKill() throws Exception {
    try (Mosquitto broker = new Mosquitto(folder, "");
        BrokerClient early = new BrokerClient(broker)) {
      publishTo(broker.url(), "format = json, json.retain = true");
      try (Launched gateway = startInRing()) {
        count(7);
        early.awaitText("tags/line1/Count", "\"value\":7");
        site.edit("Jog ", "\"Jog#1\" ");
        gateway.signal("HUP");
        early.awaitText("tags/line1/Jog%231", "Good");
        gateway.kill();
      }
      early.awaitText("status", "false");
      try (BrokerClient late = new BrokerClient(broker)) {
        late.publish("end", "", false);
        late.awaitOn("end", 1);
        assertThat(late.on("flnet/"))
            .map(message -> message.getTopic().toString().replace("flnet/G/E/", ""))
            .containsExactlyInAnyOrder(
                "status", "tags/line1/Setpoint", "tags/line1/Count", "tags/line1/Jog%231");
        assertThat(late.texts("status")).containsExactly("{\"online\":false}");
      }
    }
  }

  /** Starts a command of the manual in a shell, with this broker's port. */
  private static Launched typed(String command, Mosquitto broker, Object... more) {
    return Launcher.of(
            "sh",
            "-c",
            "exec " + command.replace("1883", Integer.toString(broker.port)) + " \"$@\"",
            "sh")
        .with("PATH", Launcher.INSTALL.resolve("bin") + ":" + System.getenv("PATH"))
        .start(more);
  }
}
