package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import flnet.gateway.core.memory.Quality;
import java.io.IOException;
import org.junit.jupiter.api.Test;

/**
 * What becomes of a scanner's output when the gateway's main process, which runs the adapter,
 * fails.
 */
class EthernetIpFreezeSystemIT extends OnAdapter {
  @Test
  void aFrozenOrKilledGatewayCannotClearAnOutputButTheRingLearnsThatItIsNotValid()
      throws IOException {
    try (Launched gateway = startInRing()) {
      IoLink link = open(writer, owner(PRESS).multiplier(4));
      link.run(1, 2);
      awaitOutput(PRESS, 1, 2);

      gateway.signal("STOP");
      try {
        link.fallSilent();
        awaitAtPeer(Quality.DEVICE_FAILURE);
        await().atMost(Launched.PATIENCE).until(() -> link.silence().toSeconds() >= 4);
        assertThat(outputOnRing(PRESS)).containsExactly(1, 2);
      } finally {
        gateway.signal("CONT");
      }
      awaitOutput(PRESS, 0, 0);
      awaitAtPeer(Quality.GOOD);

      drive(PRESS, 3, 4);
      gateway.kill();
      awaitAtPeer(Quality.NO_COMMUNICATION);
      assertThat(outputOnRing(PRESS)).containsExactly(3, 4);
    }
  }

  private void awaitAtPeer(Quality quality) {
    await()
        .atMost(Launched.PATIENCE)
        .until(() -> site.peer.snapshot().quality(Site.GATEWAY_NODE) == quality);
  }
}
