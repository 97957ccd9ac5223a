package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.wire.LogCounter;
import java.util.List;
import org.junit.jupiter.api.Test;

/** How a gateway's ring process and main process depend on each other, and how they do not. */
class RingProcessIT extends OnSite {
  @Test
  void theNodeOfAFrozenMainProcessStaysInTheRingWithDataThatIsNotValid() throws Exception {
    try (Launched gateway = site.start();
        UaClient client = site.connect(gateway)) {
      client.awaitWrite(Site.JOG, (short) 1);
      // A busy machine can cost one token, but a node that froze too would be dropped.
      long departures = site.peer.snapshot().log().get(LogCounter.PEER_DEPARTURES);

      gateway.signal("STOP");
      try {
        awaitAtPeer(Quality.DEVICE_FAILURE);
        assertThat(site.peer.snapshot().node(Site.GATEWAY_NODE).link().upperLayerError()).isTrue();
      } finally {
        gateway.signal("CONT");
      }

      awaitAtPeer(Quality.GOOD);
      gateway.awaitLine("responds again");
      client.awaitWrite(Site.JOG, (short) 2);
      assertThat(site.peer.snapshot().log().get(LogCounter.PEER_DEPARTURES)).isEqualTo(departures);
    }
  }

  @Test
  void theRingProcessOutlivesSignalsButNotItsGateway() throws Exception {
    try (Launched gateway = site.start();
        UaClient client = site.connect(gateway)) {
      ProcessHandle ring = gateway.ringProcess();
      for (String signal : List.of("HUP", "INT", "TERM")) {
        Launcher.of("sh", "-c", "kill -s $0 $1", signal, ring.pid()).run().orFail();
        client.awaitWrite(Site.JOG, (short) signal.charAt(0));
      }
      assertThat(ring.isAlive()).isTrue();

      gateway.kill();

      awaitAtPeer(Quality.NO_COMMUNICATION);
      // Where nothing reaps orphans, an ended process stays listed, but with no command.
      await().atMost(Launched.PATIENCE).until(() -> ring.info().command().isEmpty());
    }
  }

  @Test
  void aFrozenRingProcessMakesValuesBadAndRefusesWrites() throws Exception {
    try (Launched gateway = site.start();
        UaClient client = site.connect(gateway)) {
      long ring = gateway.ringProcess().pid();
      Launcher.of("sh", "-c", "kill -STOP $0", ring).run().orFail();
      try {
        await().atMost(Launched.PATIENCE).until(() -> client.read(Site.COUNT).statusCode().isBad());
        assertThat(client.write(Site.JOG, (short) 99).isBad()).isTrue();
        gateway.awaitLine("The ring process " + ring + " does not respond");
      } finally {
        Launcher.of("sh", "-c", "kill -CONT $0", ring).run().orFail();
      }

      client.awaitWrite(Site.SETPOINT, (short) 5);
      site.awaitOnRing(1024, 5);
      site.awaitOnRing(1025, 0);
    }
  }

  @Test
  void aRingProcessThatCannotStartIsExplained() {
    Launched.Result result =
        Launcher.built()
            .with("FLNET_RING_OPTS", "-XX:+NoSuchOption")
            .run("run", "--config", site.config);

    assertThat(result.status()).isEqualTo(1);
    assertThat(result.err())
        .contains("NoSuchOption", "The ring process ended", "FLNET_RING_OPTS")
        .doesNotContain("\tat ");
  }

  private void awaitAtPeer(Quality quality) {
    await()
        .atMost(Launched.PATIENCE)
        .until(() -> site.peer.snapshot().quality(Site.GATEWAY_NODE) == quality);
  }
}
