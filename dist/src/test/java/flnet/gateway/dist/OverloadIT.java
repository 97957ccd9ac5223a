package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.util.List;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.junit.jupiter.api.Test;

/** Clients ask for more monitored items than a small heap can hold. */
class OverloadIT extends OnSite {
  @Test
  void newItemsAreRefusedWhileTheRingAndTheOtherClientsCarryOn() throws Exception {
    try (Launched gateway = site.start(Launcher.built().with("JAVA_OPTS", "-Xmx96m"));
        UaClient modest = site.connect(gateway)) {
      List<DataValue> counts = modest.subscribe(Site.COUNT);
      try (UaClient greedy = new UaClient(site.port)) {
        // The session's own limit of 150,000 items would take more than the whole heap.
        assertThatThrownBy(
                () -> {
                  for (int i = 0; i < 30; i++) {
                    greedy.monitorWords("line1/Memory/Area2", 5000);
                  }
                })
            .isInstanceOfSatisfying(
                UaException.class,
                e ->
                    assertThat(e.getStatusCode().value())
                        .isEqualTo(StatusCodes.Bad_TooManyMonitoredItems));
        gateway.awaitLine("Refused new monitored items");
        gateway.awaitLine("sampled less often");

        site.count(41);
        await().atMost(Launched.PATIENCE).until(() -> UaClient.good(counts).contains((short) 41));
        modest.awaitWrite(Site.JOG, (short) 1);
      }

      await()
          .atMost(Launched.PATIENCE)
          .ignoreException(UaException.class)
          .untilAsserted(() -> modest.monitorWords("line1/Memory/Area2", 5000));
      assertThat(gateway.lines("Left the ring")).isEmpty();
    }
  }
}
