package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.scanner.OpenRequest;
import flnet.gateway.scanner.Scanner;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The EtherNet/IP adapter on the page. */
class EthernetIpPageSystemIT extends OnAdapter {
  @Test
  void showsTheConnectionsAndARefusalAtEachWidthAndInEachLanguage() throws IOException {
    try (Launched gateway = startInRing();
        Browser browser = new Browser()) {
      drive(PRESS, 1, 2);
      watch();
      Scanner mistaken = connect(panel);

      for (Words words :
          List.of(
              new Words(
                  "en",
                  "Exclusive owner",
                  "100 (8 bytes)",
                  "50 ms, unicast",
                  "Run",
                  "No connection",
                  "Correct the size in the scanner"),
              new Words(
                  "ja",
                  "Exclusive Owner",
                  "100（8 バイト）",
                  "50 ms、ユニキャスト",
                  "運転中",
                  "コネクションなし",
                  "サイズ"))) {
        // A refusal is shown for a minute.
        mistaken.request(OpenRequest.inputOnly(PRESS, 100).toOpen());
        browser.resize(1280, 1500);
        browser.open("http://127.0.0.1:" + webPort + "/?lang=" + words.language());
        browser.awaitText(
            "#adapter tr",
            "press",
            writer.getHostAddress(),
            words.owner(),
            words.input(),
            words.interval(),
            words.run());
        browser.awaitText("#adapter tr", "press", reader.getHostAddress());
        browser.awaitText("#adapter tr", "clamp", words.none());
        browser.awaitText(
            "#warnings li", "EtherNet/IP", panel.getHostAddress(), "0x0128", words.fix());
        browser.screenshot("adapter-" + words.language());

        browser.resize(360, 740);
        browser.assertFits("adapter-refusal-" + words.language());
        browser.run("document.getElementById('adapter-section').scrollIntoView()");
        browser.assertFits("adapter-" + words.language());
      }
      assertThat(browser.complaints()).isEmpty();
    }
  }

  private record Words(
      String language,
      String owner,
      String input,
      String interval,
      String run,
      String none,
      String fix) {}
}
