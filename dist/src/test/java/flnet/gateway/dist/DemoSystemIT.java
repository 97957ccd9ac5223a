package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import flnet.gateway.loopback.LoopbackRing;
import flnet.gateway.loopback.Ports;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The main job, with a client that is not Milo. */
class DemoSystemIT {
  @Test
  void aClientBrowsesWatchesWritesCallsAndGetsAnEvent(@TempDir Path pki) {
    int port = Ports.claim();
    try (Launched demo =
        Launcher.built()
            .start("demo", "--port", port, "--address", LoopbackRing.claim().host(10))) {
      demo.awaitLine("The demo is running");

      String printed =
          NodeClient.script("demo.js").run("opc.tcp://localhost:" + port, pki).orFail();

      assertThat(printed)
          .containsSubsequence(
              "seen: the tags",
              "seen: the force changing",
              "seen: the press acting on the setpoint",
              "seen: device memory through a method",
              "seen: the event of the press stopping",
              "seen: its values turning uncertain");
    }
  }

  @Test
  void aClientFollowsAlarmsReadsTheHistoryAndSeesAJogGoBack(@TempDir Path pki) {
    int port = Ports.claim();
    try (Launched demo =
        Launcher.built()
            .start("demo", "--port", port, "--address", LoopbackRing.claim().host(10))) {
      demo.awaitLine("The demo is running");

      assertThat(NodeClient.script("sequence.js").run("opc.tcp://localhost:" + port, pki).orFail())
          .containsSubsequence(
              "seen: both alarms",
              "seen: the acknowledgements",
              "seen: the pulse in the history",
              "seen: the event history",
              "seen: the jog going back");
    }
  }

  @Test
  void thePrintedLoginFindsThePresssButtonAndReadsAMessageTag() {
    int webPort = Ports.claim();
    try (Launched demo =
        Launcher.built()
            .start(
                "demo",
                "--port",
                Ports.claim(),
                "--web-port",
                webPort,
                "--address",
                LoopbackRing.claim().host(10))) {
      String password =
          demo.awaitLine("with the password").replaceFirst(".*password (\\w+).*", "$1");
      Api page = new Api(webPort);
      Api user =
          page.with("Authorization", "Bearer " + page.logIn("demo", password).ok().at("token"));
      await()
          .atMost(Launched.PATIENCE)
          .untilAsserted(
              () ->
                  assertThat(user.post("/api/read", "{tag: 'line1/Tags/Press/Recipe'}").at("value"))
                      .isEqualTo("7"));
      user.post("/api/changes", "{step: quiet}").ok();
      await()
          .atMost(Launched.PATIENCE)
          .until(() -> !user.get("/api/changes").at("restlessWords").equals("0"));
      user.post("/api/changes", "{step: watch}").ok();

      assertThat(user.post("/api/write", "{tag: 'line1/Tags/Press/Button', value: 1}").at("result"))
          .isEqualTo("Good");

      await()
          .atMost(Launched.PATIENCE)
          .untilAsserted(
              () -> assertThat(user.get("/api/changes").at("rows")).contains("Press:W1E"));
    }
  }
}
