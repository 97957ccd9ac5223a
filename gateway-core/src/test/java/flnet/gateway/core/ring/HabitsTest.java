package flnet.gateway.core.ring;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.wire.Area;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A healthy node is Good, however it uses the freedoms of the protocol. */
class HabitsTest {
  private final VirtualRing ring = new VirtualRing();
  private final VirtualNode monitor = ring.add(NodeSettings.builder(250).monitor(true).build());

  @Test
  void onlyTheLastFragmentNeedCarrySeq() {
    Stranger plc = new Stranger(ring, 1, 0, 600).turn(2, 0);
    for (int turn = 1; turn < 9; turn++) {
      plc.fragment(2, 1, 0, turn).fragment(2, 2, turn, turn).token(2);

      assertThat(monitor.snapshot().wordsOf(1, Area.TWO)).containsOnly((short) turn);
    }
  }

  @Test
  void earlierFragmentsMayKeepAnOldSeq() {
    Stranger plc = new Stranger(ring, 1, 0, 600);
    int[] sequences = {5, 5, 5, 6, 6, 7, 8, 8};
    for (int turn = 1; turn < sequences.length; turn++) {
      plc.fragment(2, 1, sequences[turn - 1], turn).fragment(2, 2, sequences[turn], turn).token(2);

      assertThat(monitor.snapshot().wordsOf(1, Area.TWO)).containsOnly((short) turn);
    }
  }

  @Test
  void aSenderThatNumbersItsFragmentsIsBelievedFromItsThirdTurn() {
    Stranger plc = new Stranger(ring, 1, 0, 600).turn(2, 0);
    for (int sequence = 2; sequence < 8; sequence += 2) {
      plc.fragment(2, 1, sequence, 7).fragment(2, 2, sequence + 1, 7).token(2);
    }

    assertThat(monitor.snapshot().wordsOf(1, Area.TWO)).hasSize(600).containsOnly((short) 7);
  }

  @Test
  void fragmentsOfTwoTurnsAreNotJoinedIfTheSenderNumbersItsTurns() {
    Stranger plc = new Stranger(ring, 1, 0, 600);
    for (int turn = 10; turn < 50; turn += 4) {
      plc.fragment(2, 1, turn - 1, turn - 1).fragment(2, 2, turn - 1, turn - 1).token(2);
      plc.fragment(2, 1, turn, turn).fragment(2, 2, turn, turn).token(2);
      plc.fragment(2, 1, turn + 1, turn + 1).fragment(2, 2, turn + 2, turn + 2).token(2);

      assertThat(monitor.snapshot().wordsOf(1, Area.TWO)).containsOnly((short) turn);
    }
  }

  @Test
  void aNodeThatAlwaysPausesWithinItsTurnIsBelievedFromItsThirdTurn() {
    Stranger plc = new Stranger(ring, 1, 0, 600, 200);
    for (int turn = 1; turn <= 4; turn++) {
      plc.fragment(2, 1, 0, turn);
      ring.run(80);
      plc.fragment(2, 2, 0, turn).token(2);

      assertThat(monitor.snapshot().word(Area.TWO, 599)).isEqualTo((short) (turn < 3 ? 0 : turn));
    }

    plc.turn(2, 5).fragment(2, 1, 0, 6);
    ring.run(80);
    plc.fragment(2, 2, 0, 7).token(2);
    assertThat(monitor.snapshot().wordsOf(1, Area.TWO))
        .as("once it is quick again")
        .containsOnly((short) 5);
  }

  @Test
  void aNodeWithNoAreasMayLeaveDataValidClear() {
    new Stranger(ring, 1, 0, 0).describe(0x8000, 0x00).turn(2, 0);

    assertThat(monitor.snapshot().quality(1)).isEqualTo(Quality.GOOD);
    assertThat(monitor.snapshot().deviceQuality(1)).isEqualTo(Quality.GOOD);
  }

  @ParameterizedTest(name = "start {0}, ULS {1}, LKS {2}: {3}")
  @CsvSource({
    "0, 0x8000, 0x40, GOOD",
    "8190, 0x8000, 0x60, GOOD",
    "0, 0x0000, 0x40, STOPPED",
    "0, 0xC000, 0x60, DEVICE_FAILURE",
    "0, 0x8000, 0x70, DEVICE_FAILURE"
  })
  void blockReadsFollowTheDeviceAndNotItsCyclicData(
      int start, int statusBits, int linkBits, Quality expected) {
    new Stranger(ring, 1, start, 4).describe(statusBits, linkBits).turn(2, 7);

    assertThat(monitor.snapshot().quality(1)).isNotEqualTo(Quality.GOOD);
    assertThat(monitor.snapshot().deviceQuality(1)).isEqualTo(expected);
  }

  @Test
  void aBareTokenGivesTheNodesState() {
    Stranger plc = new Stranger(ring, 1, 0, 0).token(2);
    ring.run(200);
    plc.describe(0x4123, 0x60).token(2);

    assertThat(monitor.snapshot().node(1).status().bits()).isEqualTo(0x4123);
    assertThat(monitor.snapshot().deviceQuality(1)).isEqualTo(Quality.DEVICE_FAILURE);
    assertThat(monitor.events(NetworkEvent.NodeChanged.class)).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({"0x8000, 0x40", "0x0000, 0x60"})
  void aBareTokenDoesNotMakeWordsGoodThatWereNotSentSo(int statusBits, int linkBits) {
    Stranger plc = new Stranger(ring, 1, 0, 4).describe(statusBits, linkBits).turn(2, 7);
    ring.run(200);
    plc.describe(0x8000, 0x60).token(2);

    assertThat(monitor.snapshot().quality(1)).isEqualTo(Quality.NO_COMMUNICATION);
  }

  /** JEM 1480's V2-029 has a node whose tokens carry zeros. */
  @Test
  void aLostCyclicFrameDoesNotStopANodeWhoseTokensAreBlank() {
    Stranger plc = new Stranger(ring, 1, 0, 4).fragment(2, 1, 0, 7).describe(0, 0).token(2);
    ring.run(200);
    plc.token(2);

    assertThat(monitor.snapshot().quality(1)).isEqualTo(Quality.GOOD);
  }
}
