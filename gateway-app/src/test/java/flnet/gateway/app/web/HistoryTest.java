package flnet.gateway.app.web;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.NetworkEvent;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HistoryTest {
  private final AtomicLong seconds = new AtomicLong();
  private final CycleHistory cycles = new CycleHistory(seconds::get);
  private final EventHistory events = new EventHistory();

  @Test
  void aSecondKeepsItsExtremesAndAnOutageLeavesAGap() {
    List.of(0.0, 4.0, 10.0, 4.0).forEach(cycles::add);
    seconds.set(3);
    cycles.add(5);

    assertThat(cycles.points())
        .containsExactly(new CycleHistory.Point(3, 4, 6, 10), new CycleHistory.Point(0, 5, 5, 5));
    seconds.set(3 + CycleHistory.SECONDS);
    assertThat(cycles.points()).hasSize(1);
  }

  @Test
  void keepsTheLatestEvents() {
    IntStream.rangeClosed(1, 254)
        .forEach(node -> events.add(new NetworkEvent.NodeJoined(node), node));

    assertThat(events.newestFirst())
        .hasSize(EventHistory.MAX_EVENTS)
        .startsWith(new EventHistory.Row(254, "NODE_JOINED", 254, ""));
  }

  @Test
  void aFloodOfMessagesPushesOutNoOtherEvent() {
    events.add(new NetworkEvent.NodeLeft(3), 0);
    for (int i = 1; i <= 1000; i++) {
      events.add(new NetworkEvent.MessageReceived(1, 10_000, false, null, new byte[0]), i);
    }

    assertThat(events.newestFirst())
        .hasSize(EventHistory.MAX_MESSAGES + 1)
        .endsWith(new EventHistory.Row(0, "NODE_LEFT", 3, ""));
    assertThat(events.newestFirst().get(0).atMillis()).isEqualTo(1000);
  }
}
