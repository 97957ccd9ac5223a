package flnet.gateway.core.message;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.ring.VirtualNode;
import flnet.gateway.core.ring.VirtualRing;
import flnet.gateway.core.ring.VirtualRing.Fate;
import flnet.gateway.core.wire.AckLayout;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.LogCounter;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** On a large ring the gateway's one message a round is scarce, and 5 s are only a few rounds. */
class LargeRingTest {
  private static final int GATEWAY = 254;

  private final VirtualRing ring = new VirtualRing(0.01);
  private final OnRing.Registers registers = new OnRing.Registers();
  private final BitSet answered = new BitSet();
  private final List<Throwable> failures = new ArrayList<>();
  private VirtualNode gateway;

  @ParameterizedTest(name = "{0} PLCs")
  @ValueSource(ints = {48, 253})
  void writesAndMethodsGoAheadOfOtherNodesPolls(int plcs) {
    form(plcs);
    IntStream.rangeClosed(1, plcs).forEach(this::poll);
    ring.run(2000);

    for (int node : List.of(plcs, 1, plcs / 2)) {
      assertThat(roundsUntil(gateway.messages().writeWords(node, 0, new short[1]))).isLessThan(9);
    }
    assertThat(roundsUntil(gateway.messages().urgent().readWords(plcs - 1, 0, 1))).isLessThan(9);
    assertThat(failures).isEmpty();
  }

  @Test
  void pollsSlowDownAndDoNotExpireEvenUnderConstantWrites() {
    form(48);
    IntStream.rangeClosed(1, 48).forEach(this::poll);
    ring.runUntil(() -> answered.cardinality() == 48, 30_000);
    assertThat(failures).isEmpty();

    answered.clear();
    IntStream.rangeClosed(1, 8).forEach(this::keepWriting);
    ring.run(60_000);
    assertThat(answered.cardinality()).isPositive();
  }

  @Test
  void aCyclicWriteOutlastsRoundsOfSeveralSeconds() {
    form(20);
    ring.nodes().stream().limit(20).forEach(plc -> plc.setResponseNanos(() -> 200_000_000));
    ring.run(10_000);

    assertThat(ring.finish(gateway.write(CyclicWrite.words(Area.TWO, 1000, (short) 7))))
        .isCompleted();
  }

  @Test
  void aWriteDoesNotExpireBehindAPollThatIsNeverAnswered() {
    form(48);
    ring.setCable((sent, to) -> sent.frame().code() == 65205 ? Fate.DROP : Fate.DELIVER);
    poll(1);
    ring.run(600);

    assertThat(roundsUntil(gateway.messages().writeWords(1, 0, new short[1]))).isLessThan(20);
  }

  @Test
  void steadyWritesToOneNodeLeaveRoomForItsPolls() {
    form(2);
    keepWriting(1);
    keepWriting(1);
    ring.run(100);
    poll(1);
    ring.run(2000);

    assertThat(answered.get(1)).isTrue();
  }

  private void form(int plcs) {
    for (int node = 1; node <= plcs; node++) {
      ring.add(
          NodeSettings.builder(node)
              .area2(node, 1)
              .tokenWatchdogMillis(255)
              .minFrameIntervalMicros(2000)
              .ackLayout(AckLayout.ASSUMED)
              .services(Set.of(OptionalService.values()))
              .build(),
          registers);
    }
    gateway =
        ring.add(NodeSettings.builder(GATEWAY).area2(1000, 1).ackLayout(AckLayout.ASSUMED).build());
    ring.form();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback takes both outcomes.
  private void poll(int node) {
    gateway
        .messages()
        .readWords(node, 0, 1)
        .whenComplete(
            (words, failure) -> {
              if (failure == null) {
                answered.set(node);
                poll(node);
              } else {
                failures.add(failure);
              }
            });
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A failure ends the writing.
  private void keepWriting(int node) {
    gateway.messages().writeWords(node, 0, new short[1]).thenRun(() -> keepWriting(node));
  }

  private long roundsUntil(CompletableFuture<?> request) {
    long before = gateway.count(LogCounter.TOKENS_SENT);
    assertThat(ring.finish(request)).isCompleted();
    return gateway.count(LogCounter.TOKENS_SENT) - before;
  }
}
