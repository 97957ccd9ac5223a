package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.loopback.Ports;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;

class SupportIT extends OnSite {
  private final int webPort = Ports.claim();

  @Test
  void gathersLogsCapturesAndStatusAndNoSecret() throws Exception {
    site.edit("web.enabled = false", "web.port = " + webPort + "\ndefine.secret = swordfish");
    Launcher.built()
        .runWithInput(
            "long enough\n", "user", "add", "day", "--role", "viewer", "--config", site.config)
        .orFail();
    Map<String, String> files;
    try (Launched gateway = site.start()) {
      gateway.awaitLine("Joined the ring");
      site.peer.close();
      gateway.awaitLine("Saved the frames around this fault");
      Files.writeString(
          site.data().resolve("logs/gateway.log.1"),
          "WARN  Refused the login of \"swordfish\" from 127.0.0.1\nnext line\n");
      Files.createSymbolicLink(
          site.data().resolve("logs/gateway.log.2"), site.data().resolve("users"));
      assertThat(support("報告.zip").orFail())
          .contains("2 log files, 1 fault capture and the status");
      files = read("報告.zip");
    }

    assertThat(files.keySet())
        .map(name -> name.replaceAll("\\d{8}T\\d{6}Z", "TIME"))
        .containsExactlyInAnyOrder(
            "about.txt",
            "status/metrics.txt",
            "status/line1.json",
            "logs/gateway.log",
            "logs/gateway.log.1",
            "captures/line1-TIME.pcapng");
    assertThat(files.get("logs/gateway.log")).contains("Node 1 left");
    assertThat(files.get("logs/gateway.log.1")).contains("next line");
    assertThat(files.get("status/line1.json")).contains("NODE_LEFT");
    assertThat(files.values())
        .noneMatch(text -> text.contains("swordfish") || text.contains("PRIVATE KEY"));
  }

  @Test
  void saysWhatIsMissingWhenTheGatewayHasNeverRun() throws IOException {
    site.edit("web.enabled = false", "web.port = " + webPort);
    Launched.Result result = support("support.zip");

    assertThat(result.orFail()).contains("no status");
    assertThat(result.err()).contains("no gateway answers", "There is no log");
    assertThat(read("support.zip")).containsOnlyKeys("about.txt");
    assertThat(site.data()).doesNotExist();
  }

  @Test
  void overwritesNothingThatIsNoZipFileAndNamesAMissingFolder() {
    assertThat(support("gateway.conf").status()).isEqualTo(2);
    assertThat(site.config).content().contains("networks.line1");
    assertThat(support("nowhere/support.zip").err()).contains("no such folder").hasLineCount(1);
  }

  private Launched.Result support(String name) {
    return Launcher.built().run("support", folder.resolve(name), "--config", site.config);
  }

  private Map<String, String> read(String name) throws IOException {
    Map<String, String> files = new HashMap<>();
    try (ZipFile zip = new ZipFile(folder.resolve(name).toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        files.put(
            entry.getName(),
            new String(zip.getInputStream(entry).readAllBytes(), StandardCharsets.UTF_8));
      }
    }
    return files;
  }
}
