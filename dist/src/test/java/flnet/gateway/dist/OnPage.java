package flnet.gateway.dist;

import static org.awaitility.Awaitility.await;

import flnet.gateway.loopback.Ports;
import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.BeforeEach;

/** Gives each test a {@link Site} whose gateway serves its page, and has a user of each role. */
abstract class OnPage extends OnSite {
  final int webPort = Ports.claim();
  final Api anyone = new Api(webPort);

  @BeforeEach
  void enablePage() throws IOException {
    site.edit("web.enabled = false", "web.port = " + webPort);
    Api.putUsers(site.data());
  }

  /** Starts the gateway, and waits until it has the other node's data. */
  Launched startInRing() throws IOException {
    Launched gateway = site.start();
    try {
      gateway.awaitLine(Site.RUNNING);
      await()
          .atMost(Launched.PATIENCE)
          .until(
              () ->
                  anyone.get("/health").status() == 200
                      && anyone.get("/api/memory?area=2&count=1").text().contains("GOOD"));
      return gateway;
    } catch (RuntimeException | AssertionError e) {
      gateway.close();
      throw e;
    }
  }

  String audit() throws IOException {
    return Files.readString(site.data().resolve("logs/audit.log"));
  }
}
