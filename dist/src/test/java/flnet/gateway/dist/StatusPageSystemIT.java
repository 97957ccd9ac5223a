package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import flnet.gateway.loopback.LoopbackRing;
import flnet.gateway.loopback.Ports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The built gateway's status page, in Chromium. */
class StatusPageSystemIT {
  private static final String MARKUP = "<img src=x onerror=alert(1)>";

  private final LoopbackRing ring = LoopbackRing.claim();
  private final int webPort = Ports.claim();
  private final int opcUaPort = Ports.claim();
  private final String page = "http://127.0.0.1:" + webPort + "/";

  @Test
  void showsTheDemoInBothLanguagesAndSaysWhenItIsLost() throws Exception {
    try (Launched demo =
            Launcher.built()
                .start(
                    "demo",
                    "--port",
                    opcUaPort,
                    "--web-port",
                    webPort,
                    "--address",
                    ring.host(10));
        Browser browser = new Browser()) {
      demo.awaitLine(Site.RUNNING);
      browser.open(page + "?lang=en");
      browser.awaitText("#headline", "In the ring");
      browser.awaitText("#nodes tr", "PRESS", "RUN", "Good");
      browser.awaitText("#events tr", "Node 1 joined");
      browser.awaitText("#memory .run", "1");
      browser.awaitText("#tags tr", "Not polled");
      browser.awaitText("#response-margin", " ms");
      browser.awaitText("#response .title", "Token response", "Real-time priority");
      try (UaClient client = new UaClient(opcUaPort)) {
        client.subscribe("line1/Ring/NodeCount");
        browser.awaitText("#clients tr", "127.0.0.1", "None", "\t1\t");
        List<String> values = browser.texts("#tags .value");
        await()
            .atMost(Launched.PATIENCE)
            .until(() -> !browser.texts("#tags .value").equals(values));
        assertThat(browser.texts("#plot .mean")).isNotEmpty();
        browser.screenshot("demo-en");
        browser.click("#languages [lang=ja]");
        browser.awaitText("#headline", "リングに参加中");
        browser.awaitText("#nodes tr", "PRESS", "正常");
        browser.screenshot("demo-ja");
      }
      assertThat(browser.complaints()).isEmpty();

      // A frozen process accepts connections and says nothing, like one behind a pulled cable.
      demo.signal("STOP");
      try {
        browser.awaitText("#lost", "応答がありません");
        browser.click("#languages [lang=en]");
        assertThat(browser.texts(".pill")).containsOnly("Unknown");
        browser.screenshot("lost");
      } finally {
        demo.signal("CONT");
      }
      browser.awaitText("#tags tr", "Good");
      assertThat(browser.texts("#lost")).isEmpty();
      demo.stop();
      browser.awaitText("#lost", "No answer from the gateway");
    }
  }

  @Test
  void staysUsableWith254NodesAnd100000TagsAndNamesStayText(@TempDir Path folder) throws Exception {
    try (Launched gateway = Launcher.built().start("run", "--config", largeConfiguration(folder));
        Browser browser = new Browser()) {
      gateway.awaitLine(Site.RUNNING);
      browser.open(page + "?lang=en");
      browser.awaitText("#headline", "The ring is not heard");
      try (FullRing nodes = new FullRing(ring)) {
        browser.awaitText("#members", "254");
        browser.awaitText("#nodes tr", "254", FullRing.NODE_NAME, "8096–8127");
        browser.awaitText("#tags tr", "A" + MARKUP, "Good", "B" + MARKUP, "C" + MARKUP);
        assertThat(browser.texts("#nodes tbody tr")).hasSize(254);
        assertThat(browser.texts("main img")).isEmpty();
        browser.screenshot("large");

        browser.click("#next");
        browser.awaitText("#found", "51–100 of 100,000");
        browser.type("#search", "t99999");
        browser.awaitText("#found", "1–1 of 1");
        browser.awaitText("#tags tr", "F99/T99999\t77\t", "Good", "2:2463");
      }
      browser.awaitText("#tags tr", "T99999\t–\t", "No communication");
      browser.screenshot("silent");
      assertThat(browser.complaints()).isEmpty();
    }
  }

  @Test
  void warnsOfAClientsCertificateInBothLanguages(@TempDir Path folder) throws Exception {
    Path config =
        Files.writeString(
            folder.resolve("gateway.conf"),
            "networks.line1 { address = %s, mode = monitor }, opcua { bind = 127.0.0.1, port = %d }, web.port = %d"
                .formatted(ring.host(10), opcUaPort, webPort));
    Path certificate = folder.resolve("client.pem");
    Launcher.of(
            "openssl",
            "req",
            "-x509",
            "-newkey",
            "rsa:2048",
            "-nodes",
            "-days",
            20,
            "-subj",
            "/CN=<img>",
            "-addext",
            "subjectAltName=URI:urn:scada",
            "-keyout",
            folder.resolve("client.key"),
            "-out",
            certificate)
        .run()
        .orFail();
    Launcher.built().run("cert", "trust", certificate, "--config", config).orFail();
    try (Launched gateway = Launcher.built().start("run", "--config", config);
        Browser browser = new Browser()) {
      gateway.awaitLine(Site.RUNNING);

      browser.open(page + "?lang=en");
      browser.awaitText("#warnings li", "The certificate of the client", "<img", "expires on 2");
      browser.click("#languages [lang=ja]");
      browser.awaitText("#warnings li", "に期限切れになります");

      assertThat(browser.texts("main img")).isEmpty();
    }
  }

  private Path largeConfiguration(Path folder) throws IOException {
    String tags =
        IntStream.range(1, 100_000)
            .mapToObj(i -> "F" + i / 1000 + ".T" + i + " { area = 2, word = " + i % 8128 + " }\n")
            .collect(Collectors.joining());
    return Files.writeString(
        folder.resolve("gateway.conf"),
        """
        networks.line1 {
          address = %5$s
          mode = monitor
          tags {
            "A%1$s" { area = 2, word = 0, unit = "B%1$s", description = "C%1$s" }
        %2$s
          }
        }
        opcua { bind = 127.0.0.1, port = %3$d }
        web.port = %4$d
        """
            .formatted(MARKUP, tags, opcUaPort, webPort, ring.host(10)));
  }
}
