package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.List;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.junit.jupiter.api.Test;

class StalledClientSystemIT extends OnSite {
  @Test
  void aClientThatTakesEverythingAndStopsReadingIsCutOffWhileOthersAreServed() throws Exception {
    try (Launched gateway = site.start();
        UaClient other = site.connect(gateway);
        Launched stalled =
            NodeClient.script("stall.js")
                .start("opc.tcp://127.0.0.1:" + site.port, folder.resolve("client"))) {
      List<DataValue> counts = other.subscribe(Site.COUNT);
      stalled.awaitLine("freezing");

      for (short value = 1;
          value < 200 && gateway.lines("does not read its answers").isEmpty();
          value++) {
        exchange(other, counts, value);
      }

      assertThat(gateway.awaitLine("does not read its answers"))
          .contains("Closed the OPC UA connection");
      exchange(other, counts, (short) 200);
    }
  }

  /** A value goes from the ring to the client, and from the client to the ring. */
  private void exchange(UaClient client, List<DataValue> counts, short value) {
    site.count(value);
    await().atMost(Launched.PATIENCE).until(() -> UaClient.good(counts).contains(value));
    // A busy machine can put the gateway out of the ring for a moment.
    await().atMost(Launched.PATIENCE).until(() -> client.write(Site.JOG, value).isGood());
    site.awaitOnRing(1025, value);
  }
}
