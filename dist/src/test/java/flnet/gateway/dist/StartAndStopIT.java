package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class StartAndStopIT extends OnSite {
  @Test
  void holdsItsDataFolderAndStopsAtTheEndOfATurn() throws Exception {
    try (Wiretap wire = new Wiretap(site);
        Launched gateway = Launcher.built().start("run", "--config", site.config);
        UaClient client = site.connect(gateway)) {
      Launched.Result second = Launcher.built().run("run", "--config", site.config);
      assertThat(second.status()).isEqualTo(1);
      assertThat(second.err()).contains("Another flnet-gateway is using", "第1 ライン", "data-dir");
      client.awaitWrite(Site.JOG, (short) 7);

      Launched.Result result = gateway.stop();

      assertThat(result.orFail()).isEmpty();
      // The process would have been ended without this line had it taken 5 seconds.
      assertThat(result.err()).endsWith("Stopped\n").doesNotContain("ERROR", "\tat ");
      await().untilAsserted(() -> assertEndsWithWholeTurn(wire.frames()));
      assertThat(site.data().resolve("logs/gateway.log")).hasContent(result.err());
      assertThat(site.data().resolve("logs/audit.log")).content().contains(Site.JOG, "value=7");
      assertThat(result.err()).doesNotContain("value=7");
    }
  }

  @Test
  void failsBeforeTouchingTheRingIfItsPortIsTaken() throws Exception {
    try (Wiretap wire = new Wiretap(site);
        ServerSocket taken = new ServerSocket(site.port, 1, InetAddress.getLoopbackAddress())) {
      Launched.Result result = Launcher.built().run("run", "--config", site.config);

      assertThat(result.status()).isEqualTo(1);
      assertThat(result.err())
          .contains(String.valueOf(taken.getLocalPort()), "opcua.port")
          .doesNotContain("Exception", "line1");
      assertThat(site.data().resolve("logs/gateway.log")).content().contains("opcua.port");
      assertThat(wire.frames()).isEmpty();
    }
  }

  @Test
  void refusesAConfigurationWithErrorsAndADataFolderThatIsAFile() throws Exception {
    Files.writeString(site.data(), "");
    Launched.Result noFolder = Launcher.built().run("run", "--config", site.config);
    assertThat(noFolder.status()).isEqualTo(1);
    assertThat(noFolder.err()).contains("is not a folder", "data-dir").hasLineCount(1);

    site.edit("token-watchdog", "token-wachdog");
    Launched.Result mistake = Launcher.built().run("run", "--config", site.config);
    assertThat(mistake.status()).isEqualTo(2);
    assertThat(mistake.err()).contains("gateway.conf:3:", "token-watchdog");
  }

  @Test
  void startsAndStopsThroughTheWindowsServiceEntryPoints() throws Exception {
    try (Launched service = Embedding.launcher().start(site.config, folder.resolve("stop"))) {
      Path log = awaitInLog(Site.RUNNING);
      Files.createFile(folder.resolve("stop"));

      Launched.Result result = service.awaitExit();

      assertThat(result.orFail()).isEqualTo("start returned\n");
      assertThat(result.err()).isEmpty();
      assertThat(log).content().endsWith("Stopped\n");
    }

    Files.delete(site.config);
    Launched.Result failed = Embedding.launcher().run(site.config, folder.resolve("never"));
    assertThat(failed.status()).isEqualTo(2);
    assertThat(failed.err()).contains("gateway.conf");
  }

  @Test
  void rotatesItsLogsWhenTheyAreFull() throws Exception {
    Path logs = Files.createDirectories(site.data().resolve("logs"));
    for (String name : List.of("gateway.log", "audit.log")) {
      Files.write(logs.resolve(name), new byte[10 << 20]);
    }

    try (Launched gateway = site.start();
        UaClient client = site.connect(gateway)) {
      client.awaitWrite(Site.JOG, (short) 7);
    }

    assertThat(logs.resolve("gateway.log.1")).hasSize(10 << 20);
    assertThat(logs.resolve("audit.log.1")).hasSize(10 << 20);
    assertThat(logs.resolve("gateway.log")).content().startsWith("2").contains("Starting");
    assertThat(logs.resolve("audit.log")).content().startsWith("2").contains("value=7");
  }

  @Test
  void exitsWithStatus1IfTheRingProcessDies() throws Exception {
    try (Launched service = Embedding.launcher().start(site.config, folder.resolve("never"))) {
      Path log = awaitInLog("Joined the ring");
      service.ringProcess().destroyForcibly();

      Launched.Result result = service.awaitExit();

      assertThat(result.status()).isEqualTo(1);
      assertThat(result.err()).contains("A ring's node has failed").hasLineCount(1);
      assertThat(log).content().contains("A ring's node has failed");
    }
  }

  private Path awaitInLog(String text) {
    Path log = site.data().resolve("logs/gateway.log");
    await().atMost(Launched.PATIENCE).untilAsserted(() -> assertThat(log).content().contains(text));
    return log;
  }

  private static void assertEndsWithWholeTurn(List<Frame> frames) {
    List<Frame> turns =
        frames.stream().filter(frame -> frame.isCyclic() || frame.isToken()).toList();
    assertThat(turns.subList(turns.size() - 4, turns.size()))
        .extracting(frame -> frame.isToken() ? "token" : "frame " + frame.block())
        .containsExactly("frame 1", "frame 2", "frame 3", "token");
  }
}
