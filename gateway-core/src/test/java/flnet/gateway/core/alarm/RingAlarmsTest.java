package flnet.gateway.core.alarm;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.table.NodeEntry;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RingAlarmsTest extends OnAlarms {
  private static final String RING = "line1/Ring/Alarm";
  private static final String LINK = "line1/Nodes/3/LinkAlarm";

  @BeforeEach
  void startWithNoTags() {
    start();
  }

  @Test
  void aStartHasTimeToFindTheRing() {
    look(false, RingAlarms.STARTING_MILLIS);
    assertThat(told()).isEmpty();

    look(false, 500);
    assertThat(words(alarms.state(RING))).isEqualTo("active unacknowledged");
    alarms.take(new NetworkEvent.Joined("Joined"), time.epochMillis());
    assertThat(words(alarms.state(RING))).isEqualTo("inactive unacknowledged");
  }

  @Test
  void aNodeThatIsAwayForAMomentLeavesAnAlarmOfItsOwn() {
    alarms.take(new NetworkEvent.NodeJoined(3), time.epochMillis());
    alarms.take(new NetworkEvent.NodeLeft(3), time.epochMillis());
    // The tables lag behind the event.
    look(true, 250, row(true));
    assertThat(alarms.state(LINK).active()).isTrue();
    alarms.take(new NetworkEvent.NodeJoined(3), time.epochMillis());

    assertThat(events).allMatch(event -> event.subject().path().equals(LINK));
    assertThat(told()).containsExactly("active unacknowledged", "inactive unacknowledged");
  }

  @Test
  void aLostRingIsOneAlarmAndANodeThatDoesNotComeBackWithItIsAnother() {
    look(true, 2000, row(true));
    alarms.take(new NetworkEvent.Left("Left"), time.epochMillis());
    look(false, 60_000, row(false));
    assertThat(events).extracting(event -> event.subject().path()).containsExactly(RING);

    look(true, 2000, row(false));
    assertThat(List.of(alarms.state(RING).active(), alarms.state(LINK).active()))
        .containsExactly(false, true);
  }

  @Test
  void aRestartEndsTheAlarmOfAMissingNodeOnlyOnceItIsAcknowledged() {
    alarms.take(new NetworkEvent.NodeLeft(3), time.epochMillis());
    start(alarms.lasting());
    look(true, 5000);
    assertThat(words(alarms.state(LINK))).isEqualTo("active unacknowledged");

    acknowledge(alarms.state(LINK), "scrapped");
    start(alarms.lasting());
    assertThat(alarms.state(LINK).needsAttention()).isFalse();
  }

  private void look(boolean heard, int millis, NodeEntry... nodes) {
    for (int passed = 0; passed < millis; passed += 250) {
      time.pass(250);
      alarms.look(heard, List.of(nodes), time.nowMillis());
    }
  }

  /** The alarms read only a row's number, and whether the node takes part. */
  private static NodeEntry row(boolean participating) {
    return new NodeEntry(3, participating, null, null, null, null, null, 50, 0, 1);
  }
}
