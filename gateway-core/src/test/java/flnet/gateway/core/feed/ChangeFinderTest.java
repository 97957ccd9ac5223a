package flnet.gateway.core.feed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.memory.TurnReplay;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.ring.VirtualNode;
import flnet.gateway.core.ring.VirtualRing;
import flnet.gateway.core.wire.Area;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Searches on a ring in virtual time, by a gateway in monitor mode. */
class ChangeFinderTest {
  private final VirtualRing ring = new VirtualRing();
  private final VirtualNode plc =
      ring.add(NodeSettings.builder(1).area1(0, 4).area2(0, 16).build());
  private final VirtualNode other = ring.add(NodeSettings.builder(2).area2(16, 4).build());

  private final ChangeFinder finder = new ChangeFinder(ring::nanos);
  private VirtualNode monitor;
  private TurnReplay replay;

  @BeforeEach
  void formTheRing() {
    // With a third node the ring goes on while the second is away.
    ring.add(NodeSettings.builder(3).build());
    ring.form();
    monitor = ring.add(NodeSettings.builder(10).monitor(true).build());
    ring.runUntil(() -> monitor.snapshot().quality(1) == Quality.GOOD, 10_000);
    ring.run(100);
    replay = new TurnReplay(monitor.node().journal());
    monitor.node().recordTurns(true);
    play();
  }

  @Test
  void findsAPulseOfOneTurnBesideAHeartbeatInTheSameWord() {
    turns(Area.ONE, 2, 1, 0, 1);
    watch(false);
    List<Integer> framesWithTheBit = new ArrayList<>();
    ring.tap(
        sent -> {
          // The data starts after the 64 bytes of the header, low byte first.
          if (plc.equals(sent.from())
              && sent.bytes().limit() > 68
              && (sent.bytes().get(68) & 0x20) != 0) {
            framesWithTheBit.add(1);
          }
        });

    turns(Area.ONE, 2, 0, 0x21, 0, 1);

    assertThat(framesWithTheBit).hasSize(1);
    assertThat(report().findings())
        .singleElement()
        .satisfies(
            found -> {
              assertThat(List.of(found.word(), found.before(), found.first(), found.changes()))
                  .containsExactly(2, 0, 0x21, 2);
              assertThat(found.bitChanges())
                  .containsExactly(0, 0, 0, 0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
              assertThat(found.doubtful()).isFalse();
            });
    assertThat(report().restlessWords()).isOne();
    assertThat(report().interrupted()).isFalse();
  }

  @Test
  void findsAButtonAmongSeveralClockBits() {
    turns(Area.ONE, 0, 1, 2, 4, 8, 0);
    watch(false);

    turns(Area.ONE, 0, 3, 0x103, 0x10C, 0x0C);

    assertThat(words(false)).containsExactly(0);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 20})
  void setsApartACounterThatCarriesIntoNewBitsAndListsItLast(int countsWhileQuiet) {
    turns(Area.TWO, 4, IntStream.rangeClosed(1, countsWhileQuiet).toArray());
    watch(false);

    turns(
        Area.TWO,
        4,
        IntStream.rangeClosed(countsWhileQuiet + 1, countsWhileQuiet * 2 + 1).toArray());
    turns(Area.TWO, 9, 1);

    assertThat(report().findings())
        .extracting(ChangeFinder.Finding::word, ChangeFinder.Finding::doubtful)
        .containsExactly(tuple(9, false), tuple(4, true));
    assertThat(finder.report(1))
        .returns(2, ChangeFinder.Report::found)
        .extracting(first -> first.findings().size())
        .isEqualTo(1);
  }

  @Test
  void setsApartTheHighWordOfACounterButNotACountBesideIt() {
    turns(Area.TWO, 4, 0xFFFE, 0xFFFF);
    watch(false);

    turn(CyclicWrite.words(Area.TWO, 4, (short) 0, (short) 1));
    turn(CyclicWrite.words(Area.TWO, 3, (short) 1, (short) 1));

    assertThat(words(true)).containsExactly(5);
    assertThat(words(false)).containsExactly(3);
  }

  @Test
  void aNodeThatLeavesAndReturnsWithOtherValuesIsNoSignalButAnInterruption() {
    other.node().preset(List.of(CyclicWrite.words(Area.TWO, 16, (short) 7)));
    ring.run(50);
    watch(false);

    other.stop();
    ring.runUntil(() -> !monitor.snapshot().quality(2).hasValue(), 10_000);
    other.restart();
    ring.runUntil(() -> monitor.snapshot().quality(2) == Quality.GOOD, 20_000);

    assertThat(monitor.snapshot().word(Area.TWO, 16)).isZero();

    assertThat(report().findings()).isEmpty();
    assertThat(report().interrupted()).isTrue();
  }

  @Test
  void saysThatTurnsWereLostUntilItIsCleared() {
    watch(false);

    finder.lost(ring.epochMillis());

    assertThat(report().interrupted()).isTrue();
    watch(false);
    assertThat(report().interrupted()).isFalse();
  }

  @Test
  void clearingKeepsABitFindableAndIgnoringDoesNot() {
    watch(false);
    turns(Area.ONE, 0, 1);
    watch(false);
    assertThat(words(false)).isEmpty();
    turns(Area.ONE, 0, 0);
    assertThat(words(false)).containsExactly(0);

    watch(true);
    turns(Area.ONE, 0, 1);

    assertThat(words(false)).isEmpty();
  }

  @Test
  void endsByItselfAndKeepsItsFindings() {
    AtomicLong nanos = new AtomicLong();
    ChangeFinder old = new ChangeFinder(nanos::get);
    old.watch(false);
    old.turn(monitor.snapshot(), 0);
    turns(Area.ONE, 0, 1);
    old.turn(monitor.snapshot(), 0);

    nanos.set(ChangeFinder.LIFETIME.toNanos() + 1);
    turns(Area.ONE, 1, 1);
    old.turn(monitor.snapshot(), 0);
    old.watch(false);

    assertThat(old.report(100).phase()).isEqualTo(ChangeFinder.Phase.ENDED);
    assertThat(old.report(100).findings())
        .extracting(ChangeFinder.Finding::word)
        .containsExactly(0);
  }

  /** Has the PLC send each value in one turn. */
  private void turns(Area area, int word, int... values) {
    Arrays.stream(values).forEach(value -> turn(CyclicWrite.words(area, word, (short) value)));
  }

  private void turn(CyclicWrite write) {
    plc.node().preset(List.of(write));
    ring.runUntil(
        () ->
            Arrays.equals(
                monitor.snapshot().words(write.area(), write.word(), write.values().length),
                write.values()),
        1000);
  }

  private void watch(boolean ignoring) {
    play();
    finder.watch(ignoring);
  }

  private void play() {
    replay.play(monitor.snapshot(), finder);
  }

  private ChangeFinder.Report report() {
    play();
    return finder.report(100);
  }

  private List<Integer> words(boolean doubtful) {
    return report().findings().stream()
        .filter(found -> found.doubtful() == doubtful)
        .map(ChangeFinder.Finding::word)
        .toList();
  }
}
