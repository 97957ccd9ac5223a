package flnet.gateway.core.ring;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.NetworkEvent.Fault;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.ring.VirtualRing.Fate;
import flnet.gateway.core.ring.VirtualRing.Sent;
import flnet.gateway.core.wire.AckLayout;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.FrameWriter;
import flnet.gateway.core.wire.LogCounter;
import flnet.gateway.core.wire.Port;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A PLC has the gateway's node number and its IP address, so Linux drops all of its frames. */
class TwinTest {
  private final VirtualRing ring = new VirtualRing();
  private final List<Sent> ours = new ArrayList<>();
  private VirtualNode gateway;

  @ParameterizedTest(name = "beside nodes {0}")
  @ValueSource(strings = {"1", "20", "1 20", "1 2 3", "20 30"})
  void sendsNothingAndFlagsItIfThePlcWasThereFirst(String others) {
    VirtualNode witness =
        Stream.of(others.split(" ")).map(node -> plc(Integer.parseInt(node))).toList().get(0);
    plc(10).node().preset(List.of(CyclicWrite.words(Area.TWO, 10, (short) 7)));
    ring.form();
    startGateway(false);
    ring.run(20_000);

    assertThat(ours).isEmpty();
    assertThat(gateway.snapshot().self().duplicateNodeNumber()).isTrue();
    assertThat(gateway.events(Fault.class))
        .singleElement()
        .extracting(Fault::text)
        .asString()
        .contains("IP address");
    assertThat(witness.snapshot().word(Area.TWO, 10)).isEqualTo((short) 7);
  }

  @ParameterizedTest(name = "after {0} ms")
  @ValueSource(ints = {0, 1, 20, 60, 120, 200, 400})
  void itsOwnEarlierSelfIsNoDuplicate(int downMillis) {
    plc(1);
    plc(20);
    startGateway(true);
    ring.form();
    gateway.stop();
    ring.run(downMillis);
    gateway.restart();
    ring.form();

    assertThat(gateway.snapshot().self().inRing()).isTrue();
    assertThat(gateway.events(Fault.class)).isEmpty();
  }

  @Test
  void noticesAPlcThatTookItsPlaceWhileTheCableWasOut() {
    plc(1);
    plc(20);
    startGateway(false);
    ring.form();
    ring.setCable(
        (sent, to) -> to.equals(gateway) || gateway.equals(sent.from()) ? Fate.DROP : Fate.DELIVER);
    ring.run(1000);
    VirtualNode twin = plc(10);
    ring.runUntil(() -> twin.snapshot().self().inRing(), 1000);
    ring.setCable(VirtualRing.Cable.PERFECT);
    ours.clear();
    ring.run(20_000);

    assertThat(ours).isEmpty();
    assertThat(gateway.snapshot().self().duplicateNodeNumber()).isTrue();
  }

  @Test
  void neverSendsItsWordsIfBothAreSwitchedOnTogether() {
    plc(1);
    plc(20);
    plc(10).setResponseNanos(() -> 1_000_000);
    startGateway(true);
    ring.run(10_000);

    assertThat(ours).extracting(Sent::port).containsOnly(Port.JOIN);
    assertThat(gateway.snapshot().self().duplicateNodeNumber()).isTrue();
  }

  /** This PLC checks nothing: it answers each token to its number, a little after the gateway. */
  @ParameterizedTest(name = "dropped packets counted: {0}, the PLC answers after {1} ms")
  @CsvSource({"true, 0.1", "true, 5", "false, 2"})
  void givesWayToAPlcThatAppearsLater(boolean counted, double answerMillis) {
    plc(1).setResponseNanos(() -> 4_000_000);
    plc(20);
    startGateway(counted);
    ring.form();
    FrameWriter twin = new FrameWriter(10, 50, 0);
    ring.tap(
        sent -> {
          if (sent.frame().code() == 65000 && sent.frame().destination() == 10) {
            ring.after(answerMillis, () -> ring.inject(Port.CYCLIC, twin.token(20)));
          }
        });

    ring.runUntil(() -> gateway.snapshot().self().duplicateNodeNumber(), 3000);
    ours.clear();
    ring.run(10_000);
    assertThat(ours).isEmpty();
  }

  @Test
  void packetsThatAreDroppedForOtherReasonsCostTheRingEverLessAndNeverAToken() {
    VirtualNode plc = plc(1);
    startGateway(true);
    ring.form();
    for (int i = 0; i < 600; i++) {
      gateway.node().packetsRejected(5);
      ring.run(100);
    }

    long delayed =
        IntStream.range(1, ours.size())
            .filter(
                i ->
                    ours.get(i - 1).port() == Port.CYCLIC
                        && ours.get(i).atNanos() - ours.get(i - 1).atNanos() > 10_000_000)
            .count();
    assertThat(delayed).as("turns held back in a minute").isBetween(5L, 6L);
    assertThat(plc.count(LogCounter.TOKENS_REISSUED)).isZero();
    assertThat(gateway.events(NetworkEvent.Left.class)).isEmpty();
  }

  private VirtualNode plc(int node) {
    VirtualNode plc =
        ring.add(NodeSettings.builder(node).area2(node, 1).ackLayout(AckLayout.ASSUMED).build());
    plc.hideTwin(false);
    return plc;
  }

  private void startGateway(boolean countsRejected) {
    gateway = ring.add(NodeSettings.builder(10).area2(10, 1).build());
    gateway.hideTwin(countsRejected);
    ring.tap(
        sent -> {
          if (gateway.equals(sent.from())) {
            ours.add(sent);
          }
        });
  }
}
