package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class RetainIT extends OnSite {
  @Test
  void theFirstTurnAfterAKillCarriesTheLastGoodWrite() throws Exception {
    writeAndKill();

    try (Wiretap wire = new Wiretap(site);
        Launched gateway = site.start();
        UaClient client = site.connect(gateway)) {
      client.awaitValue(Site.SETPOINT, (short) 1234);
      assertThat(wire.frames())
          .filteredOn(frame -> frame.isCyclic() && frame.block() == 1)
          .isNotEmpty()
          .extracting(frame -> List.of(frame.dataWord(0), frame.dataWord(1)))
          .containsOnly(List.of(1234, 0));
    }
  }

  private void writeAndKill() throws Exception {
    try (Launched gateway = site.start();
        UaClient client = site.connect(gateway)) {
      client.awaitWrite(Site.JOG, (short) 9);
      client.awaitWrite(Site.SETPOINT, (short) 1234);
      gateway.kill();
    }
  }
}
