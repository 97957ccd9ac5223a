package flnet.gateway.enip.window;

import static flnet.gateway.enip.bench.Cell.PRESS_WORDS;
import static flnet.gateway.enip.bench.Cell.inputOnly;
import static flnet.gateway.enip.bench.Link.assertFlow;
import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.wire.UpperLayerStatus;
import flnet.gateway.core.wire.WordRange;
import flnet.gateway.enip.bench.Bench;
import flnet.gateway.enip.bench.Cell;
import flnet.gateway.enip.bench.Link;
import flnet.gateway.enip.bench.OnBench;
import flnet.gateway.enip.bench.SteppedRing;
import flnet.gateway.enip.settings.Window.Fallback;
import flnet.gateway.scanner.Hex;
import flnet.gateway.scanner.IoDatagram;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The two status words and the data of an input. */
class InputTest extends OnBench {
  private static final WordRange OF_PLC_3 = new WordRange(2, 2);
  private final Link link = scanner.keep(inputOnly().intervalMillis(10));

  @Test
  void startsWithItsStatusAndTheCountOfRoundsWhichWraps() {
    bench.ring.setRounds(0xFFFE);
    assertThat(next().data()).isEqualTo("07 00 FF FF " + PRESS_WORDS);
    assertThat(next().data()).isEqualTo("07 00 00 00 " + PRESS_WORDS);
  }

  @Test
  void wordsWithNoOwnerAreZeroAndNotGood() {
    assertThat(scanner.get(4, 131, 3)).isEqualTo("01 00 01 00 " + Hex.zeros(492));
  }

  @Test
  void theWordsOfAPlcThatHasLeftKeepTheirValue() {
    bench.ring.setRow(3, false, OF_PLC_3, UpperLayerStatus.RUN);
    bench.ring.setWords(2, "AA AA BB BB");
    assertNext("05", "AA AA BB BB 01 03 02 03");
    assertFlow(1000, link);
    bench.ring.setRow(3, true, OF_PLC_3, UpperLayerStatus.RUN);
    assertNext("07", "AA AA BB BB 01 03 02 03");
  }

  @ParameterizedTest
  @ValueSource(ints = {0x0000, 0xC000})
  void aPlcInStopOrAlarmIsNotGood(int status) {
    bench.ring.setRow(3, true, OF_PLC_3, new UpperLayerStatus(status));
    assertNext("05", PRESS_WORDS);
  }

  @Test
  void wordsThatTwoNodesClaimKeepTheirValue() {
    assertNext("07", PRESS_WORDS);
    bench.ring.setRow(4, true, OF_PLC_3, UpperLayerStatus.RUN);
    bench.ring.setWords(4, "EE EE EE EE");
    assertNext("05", PRESS_WORDS);
  }

  @Test
  void outOfTheRingEveryBitIsClearAndTheConnectionStaysUp() {
    bench.ring.leave();
    assertFlow(1000, link);
    assertThat(next().data()).isEqualTo("00 00 01 00 " + PRESS_WORDS);
    bench.ring.join();
    assertNext("07", PRESS_WORDS);
  }

  @Test
  void aRingThatHangsShowsAsUnheardAfter700Millis() {
    bench.ring.freeze(true);
    bench.run(680);
    assertThat(next().word(0)).isEqualTo(7);
    assertThat(next().data()).isEqualTo("00 00 01 00 " + PRESS_WORDS);
  }

  @Test
  void theOutputBitIsClearOnceTheNodeHasGivenUpItsAreas() {
    bench.ring.giveUpAreas();
    assertNext("03", PRESS_WORDS);
  }

  @Test
  void eachNodesWordsAreOfOneTurnThoughATurnComesAfterEverySnapshot() {
    SteppedRing ring = bench.ring;
    InputAssembly input =
        new InputAssembly(
            Cell.press(Fallback.ZERO, Fallback.ZERO),
            new Ring() {
              private int turns;

              @Override
              public Snapshot snapshot() {
                Snapshot now = ring.snapshot();
                turns++;
                ring.setWords(2, Hex.words(turns, turns));
                ring.turnOf(2);
                return now;
              }

              @Override
              public CompletableFuture<Void> preset(List<CyclicWrite> words) {
                return ring.preset(words);
              }

              @Override
              public CompletableFuture<Void> write(CyclicWrite words) {
                return ring.write(words);
              }
            });
    assertThat(Hex.of(input.read())).endsWith(PRESS_WORDS);
    assertThat(Hex.of(input.read())).endsWith("01 00 01 00 01 03 02 03");
  }

  @Test
  void theSequenceNumberRisesWithEveryPacketAndTheCountWithNewData() {
    bench.ring.freeze(true);
    bench.run(20);
    bench.ring.freeze(false);
    bench.run(20);
    assertThat(link.inputs())
        .extracting(sent -> sent.packet().sequence())
        .containsExactly(1, 2, 3, 4, 5);
    assertThat(link.inputs())
        .extracting(sent -> sent.packet().count())
        .containsExactly(1, 1, 1, 2, 3);
  }

  @Test
  void afterAPauseItSendsOnePacketAndReturnsToItsGrid() {
    bench.run(0);
    bench.pause(35);
    bench.run(20);
    assertThat(link.inputs()).extracting(Bench.Sent::atMillis).containsExactly(0L, 35L, 40L, 50L);
  }

  private void assertNext(String status, String words) {
    assertThat(next().data()).matches(status + " 00 .. .. " + words);
  }

  private IoDatagram next() {
    bench.run(10);
    return bench.inputs.get(bench.inputs.size() - 1).packet();
  }

  @Test
  void anEngineerIsToldWhyABitIsClearUnlessTheRingIsNotHeard() {
    assertThat(press()).isEqualTo(new WindowStatus("press", true, true, List.of()));
    assertThat(bench.adapter.status().windows())
        .last()
        .satisfies(
            gap ->
                assertThat(gap.problems())
                    .singleElement()
                    .asString()
                    .contains("No node sends that word"));

    bench.ring.setRow(3, true, OF_PLC_3, new UpperLayerStatus(0));
    bench.ring.giveUpAreas();
    assertThat(press().problems())
        .satisfiesExactly(
            input ->
                assertThat(input)
                    .endsWith(
                        "window press is not Good at area 2 word 2. Check the state of node 3."),
            output ->
                assertThat(output)
                    .startsWith("The output of window press does not reach the ring"));

    bench.ring.leave();
    assertThat(press()).isEqualTo(new WindowStatus("press", false, false, List.of()));
  }

  private WindowStatus press() {
    return bench.adapter.status().windows().get(0);
  }
}
