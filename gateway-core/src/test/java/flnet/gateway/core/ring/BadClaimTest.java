package flnet.gateway.core.ring;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.ring.VirtualRing.Fate;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.LogCounter;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A sender that claims words beyond an area's end, or inside ours, is counted and ignored. */
class BadClaimTest {
  private final VirtualRing ring = new VirtualRing();
  private final VirtualNode gateway = ring.add(NodeSettings.builder(10).area2(100, 8).build());

  @BeforeEach
  void form() {
    ring.add(NodeSettings.builder(1).area2(0, 8).build());
    ring.form();
    ring.finish(gateway.write(CyclicWrite.words(Area.TWO, 107, (short) 5))).join();
    // The stranger has the wire to itself for a moment, as if it held the token.
    ring.setCable((sent, to) -> sent.from() == null ? Fate.DELIVER : Fate.DROP);
    ring.run(1);
  }

  @ParameterizedTest(name = "{1} words from {0}")
  @CsvSource({"8190, 3", "8192, 1", "65535, 600", "107, 4", "96, 5", "102, 2", "50, 600"})
  void isCountedInEachTurnAndReportedOnce(int start, int size) {
    new Stranger(ring, 77, start, size).turn(78, 9).turn(78, 9);

    assertThat(gateway.count(LogCounter.CYCLIC_ADDRESS_SIZE_ERRORS)).isEqualTo(2);
    assertThat(gateway.events(NetworkEvent.Fault.class))
        .singleElement()
        .extracting(NetworkEvent.Fault::kind)
        .isEqualTo(NetworkEvent.Fault.Kind.BAD_CLAIM);
    assertThat(gateway.snapshot().wordsOf(77, Area.TWO)).isEmpty();
    assertThat(gateway.snapshot().quality(77)).isEqualTo(Quality.CONFIGURATION_ERROR);
    assertOwnWordsUntouched();
  }

  @Test
  void isIgnoredInABareToken() {
    new Stranger(ring, 77, 100, 8).token(78);

    assertOwnWordsUntouched();
  }

  @Test
  void isIgnoredInAMembersParticipationRequest() {
    new Stranger(ring, 77, 100, 8).turn(78, 9).askToJoin();

    assertOwnWordsUntouched();
  }

  @Test
  void isForgottenOnceTheSenderHasOtherAreas() {
    new Stranger(ring, 77, 100, 8).turn(78, 9);

    new Stranger(ring, 77, 8184, 8).turn(78, 9);

    assertThat(gateway.snapshot().quality(Area.TWO, 8184, 8)).isEqualTo(Quality.GOOD);
  }

  private void assertOwnWordsUntouched() {
    assertThat(gateway.snapshot().quality(Area.TWO, 100, 8)).isEqualTo(Quality.GOOD);
    assertThat(gateway.snapshot().words(Area.TWO, 100, 8)).containsExactly(0, 0, 0, 0, 0, 0, 0, 5);
  }
}
