package flnet.gateway.core.conformance;

import static flnet.gateway.core.conformance.Packet.TOKEN;
import static flnet.gateway.core.conformance.Packet.sent;
import static flnet.gateway.core.conformance.Packet.tokenTo;
import static flnet.gateway.core.conformance.Parameters.node;
import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.wire.Area;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** JEM 1480, 6.6.6 b): cyclic frames that must be discarded. */
class AbnormalCyclicTest {
  private final Bench bench = new Bench();
  private final Subject subject =
      bench.startSubject(node(85).watchdogMillis(100).frameInterval(10));

  @Test
  @DisplayName("V2-032 pattern 1: discards a turn that lacks fragment 3 of 9")
  void missingFragment() {
    assertDiscarded(turn -> turn.remove(2));
  }

  @Test
  @DisplayName("V2-032 pattern 2: discards a turn that repeats fragment 3 of 9")
  void repeatedFragment() {
    assertDiscarded(turn -> turn.add(2, turn.get(2).copy()));
  }

  @Test
  @DisplayName("V2-033 discards a turn whose last BSIZE is 16#200, not 16#240")
  void wrongBlockSize() {
    assertDiscarded(turn -> turn.get(8).set(Field.BSIZE, 0x200));
  }

  @ParameterizedTest
  @ValueSource(strings = {"0 65001 65000", "65001 65012 65000", "65002 65001 65000 65000", "65000"})
  @DisplayName("V2-034 stays in the ring through turns with wrong TCDs on port 55000")
  void wrongCodes(String codes) {
    Tester tester = bench.start(node(1).watchdogMillis(200).frameInterval(10).area1(0, 256));
    bench.settle();
    tester.script =
        turn -> {
          turn.clear();
          Stream.of(codes.split(" "))
              .map(Integer::valueOf)
              .forEach(
                  code ->
                      turn.add(
                          tester.frame(
                              55000, code, 85, code == Packet.CYCLIC ? tester.memory : Data.NONE)));
        };
    bench.next(sent(TOKEN));
    Trace trace = bench.record();

    bench.run(5000);
    bench.next(sent(TOKEN));

    bench.assertUndisturbed();
    int tokensPerTurn = Collections.frequency(List.of(codes.split(" ")), "65000");
    assertThat(trace.all(tokenTo(85))).hasSize(tokensPerTurn * trace.sent(TOKEN).size());
  }

  private void assertDiscarded(Consumer<List<Packet>> fault) {
    Tester tester =
        bench.start(node(1).watchdogMillis(200).frameInterval(10).area1(0, 256).area2(0, 4096));
    byte[] before = Data.incremental(0x1000, tester.memory.length);
    byte[] after = Data.incremental(0x5000, tester.memory.length);
    tester.write(0, before);
    bench.settle();

    tester.script = fault;
    tester.write(0, after);
    bench.run(5000);

    assertMemory(before);
    bench.assertUndisturbed();

    tester.script = turn -> {};
    bench.run(100);

    assertMemory(after);
  }

  private void assertMemory(byte[] expected) {
    short[] words = Data.asWords(expected);
    assertThat(subject.snapshot().words(Area.ONE, 0, 256)).isEqualTo(Arrays.copyOf(words, 256));
    assertThat(subject.snapshot().words(Area.TWO, 0, 4096))
        .isEqualTo(Arrays.copyOfRange(words, 256, words.length));
  }
}
