package flnet.gateway.core.ring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.FlnetException.Reason;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.ring.VirtualRing.Fate;
import flnet.gateway.core.wire.Area;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Good means that it went out; any other answer, that it did not or that nobody knows. */
class CyclicWriteTest {
  private final VirtualRing ring = new VirtualRing();
  private final VirtualNode plc = ring.add(NodeSettings.builder(1).area2(0, 8).build());
  private final VirtualNode gateway =
      ring.add(NodeSettings.builder(10).area1(4, 2).area2(100, 600).build());

  @Test
  void isAnsweredOnceTheRingHasIt() {
    ring.form();

    CompletableFuture<Void> result = gateway.write(word(100, 7));

    assertThat(result).isNotDone();
    assertThat(seenBy(gateway)).isZero();
    assertThat(ring.finish(result)).isCompleted();
    assertThat(seenBy(plc)).isEqualTo(7);
    assertThat(seenBy(gateway)).isEqualTo(7);
  }

  @Test
  void aPulseIsSeenOnTheRing() {
    ring.form();

    CompletableFuture<Void> set = gateway.write(word(100, 1));
    CompletableFuture<Void> reset = gateway.write(word(100, 0));

    assertThat(valuesSeenByPlcUntil(reset)).containsExactly(0, 1, 0);
    assertThat(set).isCompleted();
  }

  @Test
  void oneRequestGoesOutInOneTurnEvenIfItComesBetweenTwoFragments() {
    ring.add(NodeSettings.builder(2).minFrameIntervalMicros(2000).build());
    ring.form();
    ring.runUntil(() -> !gateway.node().holdsToken(), 100);
    ring.runUntil(gateway.node()::holdsToken, 100);
    ring.run(3);

    CompletableFuture<Void> result =
        gateway.write(CyclicWrite.words(Area.ONE, 4, (short) 7), word(100, 7), word(699, 7));
    ring.runUntil(() -> plc.snapshot().word(Area.TWO, 699) == 7, 100);

    assertThat(seenBy(plc)).isEqualTo(7);
    assertThat(plc.snapshot().word(Area.ONE, 4)).isEqualTo((short) 7);
    assertThat(ring.finish(result)).isCompleted();
  }

  @Test
  void aBitLeavesItsNeighboursAlone() {
    gateway.node().preset(List.of(word(100, 0x0FF0)));
    ring.form();

    CompletableFuture<Void> set = gateway.write(CyclicWrite.bit(Area.TWO, 100, 0, true));
    CompletableFuture<Void> clear = gateway.write(CyclicWrite.bit(Area.TWO, 100, 4, false));

    assertThat(valuesSeenByPlcUntil(clear)).containsExactly(0x0FF0, 0x0FE1);
    assertThat(set).isCompleted();
  }

  @Test
  void outOfTheRingItIsRefusedAndNotKept() {
    assertThat(reasonOf(gateway.write(word(100, 7)))).isEqualTo(Reason.NOT_IN_RING);

    ring.form();

    assertThat(seenBy(plc)).isZero();
  }

  @Test
  void oneWordOutsideTheAreasRefusesTheWholeRequest() {
    ring.form();

    assertThat(reasonOf(gateway.write(word(100, 7), word(700, 7)))).isEqualTo(Reason.NOT_OWN_AREA);

    ring.run(20);
    assertThat(seenBy(plc)).isZero();
  }

  @Test
  void areasGivenUpAfterAnOverlapCannotBeWritten() {
    ring.form();
    VirtualNode late = ring.add(NodeSettings.builder(20).area2(4, 8).build());
    ring.form();

    assertThat(reasonOf(late.write(word(10, 7)))).isEqualTo(Reason.NOT_OWN_AREA);
    assertThat(gateway.snapshot().quality(Area.TWO, 0, 8)).isEqualTo(Quality.GOOD);
  }

  @Test
  void intoAPulledCableItIsNotGoodAndIsTakenBack() {
    ring.form();
    ring.setCable((sent, to) -> Fate.DROP);

    CompletableFuture<Void> first = gateway.write(word(100, 7));
    CompletableFuture<Void> behind = gateway.write(word(100, 8));

    assertThat(reasonOf(first)).isEqualTo(Reason.NO_ANSWER);
    assertThat(reasonOf(behind)).isEqualTo(Reason.NOT_IN_RING);
    ring.setCable(VirtualRing.Cable.PERFECT);
    ring.form();
    assertThat(seenBy(plc)).isZero();
  }

  @Test
  void itIsNotGoodIfThisNodeHearsTheRingButIsNotHeard() {
    ring.add(NodeSettings.builder(20).build());
    ring.form();
    ring.setCable((sent, to) -> gateway.equals(sent.from()) ? Fate.DROP : Fate.DELIVER);

    assertThat(reasonOf(gateway.write(word(100, 7)))).isEqualTo(Reason.NO_ANSWER);
  }

  @Test
  void itIsNotGoodIfTheSocketRefusesTheFrames() {
    ring.form();
    gateway.refuseFrames(true);

    assertThat(reasonOf(gateway.write(word(100, 7)))).isEqualTo(Reason.NO_ANSWER);
  }

  @Test
  void aPresetDoesNotSwallowAWriteThatHasYetToGoOut() {
    ring.form();

    CompletableFuture<Void> result = gateway.write(word(100, 7));
    gateway.node().preset(List.of(word(100, 8), word(101, 8)));

    assertThat(ring.finish(result)).isCompleted();
    assertThat(plc.snapshot().words(Area.TWO, 100, 2)).containsExactly(7, 8);
    assertThat(gateway.snapshot().words(Area.TWO, 100, 2)).containsExactly(7, 8);
  }

  @Test
  void aRevertFailsTheWritesToItsBitsThatHaveYetToGoOutAndNoOthers() {
    ring.form();

    List<CompletableFuture<Void>> late =
        List.of(gateway.write(word(100, 7)), gateway.write(word(100, 9)));
    CompletableFuture<Void> other = gateway.write(word(101, 7));
    gateway.node().revert(List.of(word(100, 8)));

    assertThat(late)
        .allSatisfy(
            result ->
                assertThatThrownBy(() -> result.getNow(null))
                    .hasMessageContaining("revert-after ran out"));
    assertThat(ring.finish(other)).isCompleted();
    assertThat(plc.snapshot().words(Area.TWO, 100, 2)).containsExactly(8, 7);
    assertThat(ring.finish(gateway.write(word(100, 1)))).isCompleted();
  }

  @Test
  void aPresetReplacesAWriteThatHasGoneOut() {
    ring.form();
    CompletableFuture<Void> result = gateway.write(word(100, 7));
    ring.runUntil(() -> seenBy(plc) == 7, 10);

    gateway.node().preset(List.of(word(100, 8)));
    ring.run(10);

    assertThat(result).isCompleted();
    assertThat(seenBy(plc)).isEqualTo(8);
  }

  @Test
  void theQueueIsBounded() {
    ring.form();
    List<CompletableFuture<Void>> accepted =
        IntStream.range(0, 1024).mapToObj(i -> gateway.write(word(100, i))).toList();

    assertThat(reasonOf(gateway.write(word(100, 7)))).isEqualTo(Reason.QUEUE_FULL);
    assertThat(ring.finish(accepted.get(1023))).isCompleted();
  }

  private List<Integer> valuesSeenByPlcUntil(CompletableFuture<Void> result) {
    List<Integer> values = new ArrayList<>(List.of(seenBy(plc)));
    ring.runUntil(
        () -> {
          if (seenBy(plc) != values.get(values.size() - 1)) {
            values.add(seenBy(plc));
          }
          return result.isDone();
        },
        100);
    assertThat(result).isCompleted();
    return values;
  }

  private Reason reasonOf(CompletableFuture<Void> result) {
    assertThat(ring.finish(result)).isCompletedExceptionally();
    return result.handle((nothing, failure) -> ((FlnetException) failure).reason()).join();
  }

  private static int seenBy(VirtualNode node) {
    return node.snapshot().word(Area.TWO, 100);
  }

  private static CyclicWrite word(int word, int value) {
    return CyclicWrite.words(Area.TWO, word, (short) value);
  }
}
