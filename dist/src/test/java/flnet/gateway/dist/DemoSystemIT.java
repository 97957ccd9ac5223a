package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;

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
}
