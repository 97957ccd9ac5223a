package flnet.gateway.core.ring;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.ring.VirtualRing.Fate;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.LogCounter;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A write or a broadcast is Good only on evidence from another node. */
class ConfirmationTest {
  private final VirtualRing ring = new VirtualRing();
  private final VirtualNode first = ring.add(NodeSettings.builder(1).area2(0, 1).build());
  private final VirtualNode gateway = ring.add(NodeSettings.builder(10).area2(100, 2).build());
  private final VirtualNode next =
      ring.add(NodeSettings.builder(20).area2(1, 1).tokenWatchdogMillis(50).build());

  static IntStream outages() {
    return IntStream.rangeClosed(1, 70).map(step -> 5 * step);
  }

  @ParameterizedTest(name = "{0} ms")
  @MethodSource("outages")
  void aWriteDuringAnOutageIsGoodOnlyIfAnotherNodeHasIt(int millis) {
    ring.form();
    pullCableFor(millis);
    ring.run(1);
    CompletableFuture<Void> write =
        ring.finish(gateway.write(CyclicWrite.words(Area.TWO, 100, (short) 7)));

    boolean heard =
        Stream.of(first, next).anyMatch(node -> node.snapshot().word(Area.TWO, 100) == 7);
    assertThat(!write.isCompletedExceptionally() && !heard).as("Good, and unheard").isFalse();
    assertThat(write.isCompletedExceptionally() && millis <= 40)
        .as("failed over a short outage")
        .isFalse();
  }

  @Test
  void aBroadcastIntoAPulledCableHasAnUnknownOutcome() {
    ring.form();
    ring.setCable((sent, to) -> gateway.equals(sent.from()) ? Fate.DROP : Fate.DELIVER);

    assertThat(
            ring.finish(gateway.messages().sendTransparent(255, 10000, new byte[1]))
                .handle((done, failure) -> failure)
                .join())
        .hasMessageContaining("outcome is unknown");
  }

  /** The next node is so slow that only the ring's later tokens can confirm a write. */
  @Test
  void anEarlierWritesEvidenceDoesNotServeForALaterOne() {
    VirtualNode slow = ring.add(NodeSettings.builder(15).tokenWatchdogMillis(200).build());
    slow.setResponseNanos(() -> 100_000_000);
    ring.form();
    CompletableFuture<Void> earlier = gateway.write(CyclicWrite.words(Area.TWO, 100, (short) 7));
    long turns = gateway.count(LogCounter.TOKENS_SENT);
    ring.runUntil(() -> gateway.count(LogCounter.TOKENS_SENT) == turns + 6, 2000);
    ring.run(5);
    ring.setCable((sent, to) -> gateway.equals(sent.from()) ? Fate.DROP : Fate.DELIVER);
    CompletableFuture<Void> later = gateway.write(CyclicWrite.words(Area.TWO, 101, (short) 8));

    assertThat(ring.finish(earlier)).isCompleted();
    assertThat(ring.finish(later)).isCompletedExceptionally();
  }

  private void pullCableFor(int millis) {
    ring.setCable(
        (sent, to) -> to.equals(gateway) || gateway.equals(sent.from()) ? Fate.DROP : Fate.DELIVER);
    ring.after(millis, () -> ring.setCable(VirtualRing.Cable.PERFECT));
  }
}
