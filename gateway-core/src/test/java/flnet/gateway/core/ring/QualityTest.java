package flnet.gateway.core.ring;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.ring.VirtualRing.Fate;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.LinkStatus;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The quality of words follows from the state of their owner. */
class QualityTest {
  private final VirtualRing ring = new VirtualRing();

  @ParameterizedTest(name = "ULS {0}, LKS {1}: {2}")
  @CsvSource({
    "0x8000, 0x60, GOOD",
    "0xA123, 0x60, GOOD",
    "0x0000, 0x60, STOPPED",
    "0xC000, 0x60, DEVICE_FAILURE",
    "0x4000, 0x60, DEVICE_FAILURE",
    "0x8000, 0x40, DEVICE_FAILURE",
    "0x8000, 0x70, DEVICE_FAILURE"
  })
  void followsTheOwnersStatus(int statusBits, int linkBits, Quality expected) {
    VirtualNode monitor = monitor();

    new Stranger(ring, 1, 10, 4).describe(statusBits, linkBits).turn(2, 7);

    assertThat(monitor.snapshot().quality(Area.TWO, 10, 4)).isEqualTo(expected);
    assertThat(monitor.snapshot().word(Area.TWO, 13)).isEqualTo((short) 7);
  }

  @Test
  void aChangeOfStatusAloneIsAChange() {
    VirtualNode monitor = monitor();
    Stranger plc = new Stranger(ring, 1, 10, 4).turn(2, 7);
    Snapshot running = monitor.snapshot();

    plc.describe(0, LinkStatus.DATA_VALID).turn(2, 7);

    assertThat(monitor.snapshot().changedWords(running, Area.TWO).stream())
        .containsExactly(10, 11, 12, 13);
    assertThat(monitor.events(NetworkEvent.NodeChanged.class)).hasSize(1);
  }

  @Test
  void aWordKeepsTheTimeOfTheFrameThatChangedIt() {
    VirtualNode monitor = monitor();
    Stranger plc = new Stranger(ring, 1, 10, 4).turn(2, 7);
    ring.run(100);
    plc.turn(2, 8);
    long changedAt = ring.epochMillis();
    ring.run(100);

    plc.turn(2, 8);

    assertThat(monitor.snapshot().changedAtMillis(Area.TWO, 10, 4)).isEqualTo(changedAt);
  }

  @Test
  void wordsWaitForAnOwnerAndItsData() {
    VirtualNode monitor = monitor();
    assertThat(monitor.snapshot().quality(Area.TWO, 10, 1)).isEqualTo(Quality.WAITING_FOR_DATA);

    new Stranger(ring, 1, 10, 4).token(2);

    assertThat(monitor.snapshot().quality(Area.TWO, 10, 1)).isEqualTo(Quality.WAITING_FOR_DATA);
  }

  @Test
  void aValueNeedsOneOwnerForAllItsWords() {
    VirtualNode monitor = monitor();
    new Stranger(ring, 1, 10, 4).turn(2, 7);
    new Stranger(ring, 2, 13, 4).turn(1, 8);

    Snapshot view = monitor.snapshot();

    assertThat(view.quality(Area.TWO, 10, 3)).isEqualTo(Quality.GOOD);
    assertThat(view.quality(Area.TWO, 13, 1)).isEqualTo(Quality.CONFIGURATION_ERROR);
    assertThat(view.quality(Area.TWO, 9, 2)).isEqualTo(Quality.CONFIGURATION_ERROR);
    assertThat(view.quality(Area.TWO, 16, 2)).isEqualTo(Quality.CONFIGURATION_ERROR);
  }

  @Test
  void aNodeThatDiesIsBadAfterThreeWatchdogsAndGoodWhenItIsBack() {
    VirtualNode gateway = member(1, 50);
    VirtualNode plc = member(2, 50);
    member(3, 50);
    ring.form();

    plc.stop();
    ring.run(170);

    assertThat(gateway.snapshot().quality(Area.TWO, 2, 1)).isEqualTo(Quality.NO_COMMUNICATION);
    assertThat(gateway.snapshot().quality(Area.TWO, 3, 1)).isEqualTo(Quality.GOOD);
    plc.restart();
    ring.form();
    assertThat(gateway.snapshot().quality(Area.TWO, 2, 1)).isEqualTo(Quality.GOOD);
  }

  @Test
  void deadNodesAreBadWithinASecondEvenIfTheirTurnsAreSlowToCome() {
    List<VirtualNode> nodes = IntStream.rangeClosed(1, 20).mapToObj(n -> member(n, 255)).toList();
    ring.form();

    nodes.stream().filter(node -> node.number() % 2 == 0).forEach(VirtualNode::stop);
    ring.run(1000);

    for (int dead = 2; dead <= 20; dead += 2) {
      assertThat(nodes.get(0).snapshot().quality(dead)).isEqualTo(Quality.NO_COMMUNICATION);
    }
  }

  @Test
  void aRingThatIsMerelySlowStaysGood() {
    List<VirtualNode> nodes = IntStream.rangeClosed(1, 6).mapToObj(n -> member(n, 255)).toList();
    nodes.forEach(node -> node.setResponseNanos(() -> 200_000_000));
    ring.form();
    ring.run(1200);

    assertThat(ring.reaches(() -> nodes.get(0).snapshot().quality(4) != Quality.GOOD, 6000))
        .isFalse();
  }

  @Test
  void everythingIsBadWithinASecondOfThePulledCable() {
    VirtualNode gateway = member(1, 255);
    IntStream.rangeClosed(2, 6).forEach(node -> member(node, 255));
    ring.form();

    ring.setCable((sent, to) -> Fate.DROP);
    ring.run(710);

    for (int word = 1; word <= 6; word++) {
      assertThat(gateway.snapshot().quality(Area.TWO, word, 1)).isEqualTo(Quality.NO_COMMUNICATION);
    }
    ring.run(1000);
    assertThat(gateway.events(NetworkEvent.Fault.class))
        .extracting(NetworkEvent.Fault::kind)
        .containsExactly(NetworkEvent.Fault.Kind.RING_SILENT);
  }

  @Test
  void aRingThreadThatHangsShowsNothingAsGood() {
    VirtualNode gateway = member(1, 50);
    member(2, 50);
    ring.form();

    gateway.pause();
    ring.run(710);

    assertThat(gateway.snapshot().quality(2)).isEqualTo(Quality.NO_COMMUNICATION);
  }

  @Test
  void fragmentsFromBeforeAnOutageAreNotAppliedByATokenAfterIt() {
    VirtualNode gateway = member(1, 255);
    IntStream.rangeClosed(2, 6).forEach(node -> member(node, 255));
    ring.form();
    ring.setCable((sent, to) -> sent.from() == null ? Fate.DELIVER : Fate.DROP);
    ring.run(5);
    Stranger plc = new Stranger(ring, 9, 100, 4).turn(2, 7).fragment(2, 1, 0, 8);
    ring.run(800);

    plc.token(2);

    assertThat(gateway.snapshot().self().ringHeard()).isTrue();
    assertThat(gateway.snapshot().quality(9)).isEqualTo(Quality.NO_COMMUNICATION);
  }

  private VirtualNode monitor() {
    return ring.add(NodeSettings.builder(250).monitor(true).build());
  }

  /** It sends the word that has its number. */
  private VirtualNode member(int node, int watchdogMillis) {
    return ring.add(
        NodeSettings.builder(node).area2(node, 1).tokenWatchdogMillis(watchdogMillis).build());
  }
}
