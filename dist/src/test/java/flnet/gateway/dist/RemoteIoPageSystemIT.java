package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.loopback.LoopbackRing;
import flnet.gateway.loopback.Ports;
import java.io.IOException;
import org.junit.jupiter.api.Test;

/** The demo's slaves on the page. */
class RemoteIoPageSystemIT {
  @Test
  void anEngineerStartsAndStopsASlaveAtEachWidthAndInEachLanguage() throws IOException {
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
                    LoopbackRing.claim().host(10));
        Browser browser = new Browser()) {
      String password =
          demo.awaitLine("with the password").replaceFirst(".*password (\\w+).*", "$1");
      browser.open("http://127.0.0.1:" + webPort + "/?lang=en");
      browser.awaitText("#slaves tr", "Sensors", "Fixed", "Running");
      browser.awaitText("#slaves tr", "Valves", "Flexible", "8 in, 8 out", "Stopped");

      browser.click("#slaves tr:last-child button", "Run");
      browser.type("#login [name=user]", "demo");
      browser.type("#login [name=password]", password + Browser.ENTER);
      browser.click("#confirm button", "Run");
      browser.awaitText("#slaves tr", "Valves", "Running");
      browser.screenshot("remote-io");

      browser.resize(360, 740);
      browser.open("http://127.0.0.1:" + webPort + "/?lang=ja");
      browser.click("#slaves tr:last-child button", "停止");
      browser.awaitText("#confirm", "Valves");
      browser.assertFits("slave-stop");
      browser.click("#confirm button", "停止");
      browser.awaitText("#slaves tr", "Valves", "停止中");
      browser.run("document.getElementById('remote-io').scrollIntoView()");
      browser.assertFits("remote-io");
      assertThat(browser.complaints()).isEmpty();
    }
  }
}
