package flnet.gateway.core.ring;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.NetworkEvent.Fault;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.ring.VirtualRing.Sent;
import flnet.gateway.core.table.MessagingState;
import flnet.gateway.core.table.NodeState;
import flnet.gateway.core.wire.AckLayout;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.LogCounter;
import flnet.gateway.core.wire.Port;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The length of a turn is worked out beforehand, from the ring's frame interval and the wire. */
class TurnLengthTest {
  private final VirtualRing ring = new VirtualRing(0.01);
  private final List<Sent> ours = new ArrayList<>();
  private VirtualNode gateway;

  @Test
  void staysOutOfARingThatItDoesNotFitAndJoinsOnceTheSlowNodeHasGone() {
    plc(1, 0);
    plc(2, 0);
    VirtualNode slow = plc(3, 5000);
    ring.form();
    start(words(5000));
    ring.run(60_000);

    assertThat(ours).isEmpty();
    assertThat(gateway.snapshot().self().state()).isEqualTo(NodeState.TURN_TOO_LONG);
    assertThat(gateway.events(Fault.class))
        .singleElement()
        .extracting(Fault::text)
        .asString()
        .contains("55.0 ms", "node 3", "token-watchdog = 80ms");

    slow.stop();
    ring.runUntil(() -> gateway.snapshot().self().inRing(), 12_000);
  }

  @Test
  void theWatchdogThatItNamesWillDo() {
    VirtualNode slow = plc(3, 5000);
    start(words(5000).tokenWatchdogMillis(80));
    ring.form();

    assertThat(ring.finish(gateway.messages().echo(3, new byte[1024]))).isCompleted();
    assertThat(slow.count(LogCounter.TOKENS_REISSUED)).isZero();
    assertThat(gateway.events(Fault.class)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 200})
  void formsNoRingWithASlowNodeThatIsAlone(int node) {
    plc(node, 5000);
    start(words(5000));
    ring.run(60_000);

    assertThat(ours)
        .noneMatch(sent -> sent.port() == Port.CYCLIC || sent.atNanos() > 5_000_000_000L);
    assertThat(gateway.events(Fault.class)).hasSize(1);
  }

  @Test
  void leavesOnceWhenASlowNodeJoins() {
    plc(1, 0);
    plc(2, 0);
    start(words(5000));
    ring.form();
    plc(3, 5000);
    ring.run(20_000);

    assertThat(gateway.count(LogCounter.JOINS)).isOne();
    assertThat(gateway.snapshot().self().state()).isEqualTo(NodeState.TURN_TOO_LONG);
  }

  @Test
  void holdsMessagesBackIfOnlyTheyDoNotFit() {
    VirtualNode slow = plc(3, 5000);
    plc(1, 0);
    start(words(4096));
    ring.form();
    Throwable refusal =
        ring.finish(gateway.messages().echo(3, new byte[1]))
            .handle((echo, failure) -> failure)
            .join();
    assertThat(ring.finish(slow.messages().echo(10, new byte[1]))).isCompletedExceptionally();

    assertThat(refusal).hasMessageContaining("token-watchdog = 70ms");
    assertThat(gateway.snapshot().self().messaging()).isEqualTo(MessagingState.OFF);
    assertThat(gateway.count(LogCounter.TOKEN_HOLD_TIMEOUTS)).isZero();
    assertThat(ring.finish(gateway.write(CyclicWrite.words(Area.TWO, 100, (short) 7))))
        .isCompleted();

    slow.stop();
    ring.run(1000);
    assertThat(ring.finish(gateway.messages().echo(1, new byte[1]))).isCompleted();
  }

  @Test
  void aTurnThatStartsLateLeavesItsMessageForTheNext() {
    plc(3, 5000);
    start(words(3584));
    ring.form();
    gateway.setResponseNanos(() -> 11_000_000);
    CompletableFuture<byte[]> echo = gateway.messages().echo(3, new byte[1]);
    ring.run(500);
    gateway.setResponseNanos(() -> 0);

    assertThat(ring.finish(echo)).isCompleted();
    assertThat(gateway.count(LogCounter.TOKEN_HOLD_TIMEOUTS)).isZero();
  }

  /** A full fragment is 1,154 bytes on the wire. */
  @ParameterizedTest(name = "{0} Mbit/s")
  @CsvSource({"10, 923200", "100, 92320"})
  void theIntervalCountsFromTheEndOfAFrameOnTheWire(int megabits, long fragmentNanos) {
    plc(1, 2000);
    start(words(1024).linkMegabits(megabits));
    ring.form();
    ring.runUntil(() -> ours.get(ours.size() - 1).frame().code() == 65000, 100);
    List<Sent> turn = ours.subList(ours.size() - 3, ours.size());

    assertThat(turn.get(1).atNanos() - turn.get(0).atNanos()).isEqualTo(2_000_000 + fragmentNanos);
    assertThat(turn.get(2).atNanos() - turn.get(1).atNanos()).isEqualTo(2_000_000 + fragmentNanos);
  }

  @Test
  void theWireCountsEvenWithNoInterval() {
    ring.setMegabits(10);
    plc(1, 0);
    start(words(8000).linkMegabits(10).tokenWatchdogMillis(15));
    ring.run(10_000);

    assertThat(ours).isEmpty();
    assertThat(gateway.events(Fault.class))
        .singleElement()
        .extracting(Fault::text)
        .asString()
        .contains("at 10 Mbit/s");
  }

  @Test
  void theNextNodesWatchdogStartsWhenTheTokenHasLeftTheWire() {
    ring.setMegabits(10);
    ring.add(NodeSettings.builder(1).tokenWatchdogMillis(10).build());
    start(words(8000).linkMegabits(10));
    ring.form();

    assertThat(gateway.count(LogCounter.TOKENS_REISSUED)).isZero();
  }

  @Test
  void aLinkThatIsFasterThanItIsSaidToBeDoesNoHarm() {
    plc(1, 0).setResponseNanos(() -> 500_000);
    start(words(8000).linkMegabits(10));
    ring.form();

    assertThat(gateway.events(Fault.class)).isEmpty();
  }

  private static NodeSettings.Builder words(int count) {
    return NodeSettings.builder(10).area2(100, count);
  }

  private VirtualNode plc(int node, int intervalMicros) {
    return ring.add(
        NodeSettings.builder(node)
            .area1(node, 1)
            .minFrameIntervalMicros(intervalMicros)
            .ackLayout(AckLayout.ASSUMED)
            .build());
  }

  private void start(NodeSettings.Builder settings) {
    gateway = ring.add(settings.build());
    ring.tap(
        sent -> {
          if (gateway.equals(sent.from())) {
            ours.add(sent);
          }
        });
  }
}
