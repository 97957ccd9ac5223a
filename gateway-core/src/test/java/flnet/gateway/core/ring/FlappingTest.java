package flnet.gateway.core.ring;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.NetworkEvent.Fault;
import flnet.gateway.core.ring.VirtualRing.Fate;
import flnet.gateway.core.wire.LogCounter;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A node that is dropped again and again waits longer each time before it rejoins. */
class FlappingTest {
  private final VirtualRing ring = new VirtualRing(5);
  private final VirtualNode first = ring.add(NodeSettings.builder(1).build());
  private final VirtualNode gateway = ring.add(NodeSettings.builder(10).area2(8, 8).build());
  private final VirtualNode last = ring.add(NodeSettings.builder(20).build());
  private long lastFrameMillis;
  private long longestSilenceMillis;

  @BeforeEach
  void form() {
    ring.form();
    ring.tap(
        sent -> {
          if (gateway.equals(sent.from())) {
            longestSilenceMillis = Math.max(longestSilenceMillis, ring.millis() - lastFrameMillis);
            lastFrameMillis = ring.millis();
          }
        });
  }

  @Test
  void theWaitDoublesUpToAMinuteAndTheNodeSaysWhy() {
    List<Long> seconds = IntStream.range(0, 9).mapToObj(i -> stall()).toList();

    assertThat(seconds).containsExactly(0L, 1L, 2L, 4L, 8L, 16L, 32L, 60L, 60L);
    assertThat(reasons()).hasSize(8);
    assertThat(reasons().get(2)).contains("waits 4 s", "overran its token watchdog of 50 ms");
    assertThat(gateway.snapshot().self().rejoinDelayMillis()).isZero();
  }

  @Test
  void eachMinuteInTheRingForgivesOneDrop() {
    IntStream.range(0, 4).forEach(i -> stall());

    ring.run(125_000);
    assertThat(stall()).isEqualTo(2);
    ring.run(185_000);
    assertThat(stall()).isZero();
  }

  @Test
  void aNodeThatAlwaysOverrunsDisturbsTheRingSixTimesInAMinute() {
    long joins = gateway.count(LogCounter.JOINS);
    gateway.setResponseNanos(() -> 49_000_000);

    ring.run(60_000);

    assertThat(gateway.count(LogCounter.JOINS) - joins).isEqualTo(6);
    assertThat(gateway.snapshot().self().rejoinDelayMillis()).isEqualTo(32_000);
  }

  @Test
  void aNodeThatIsNotHeardIsToldToCheckTheCable() {
    for (int i = 0; i < 2; i++) {
      ring.setCable((sent, to) -> gateway.equals(sent.from()) ? Fate.DROP : Fate.DELIVER);
      ring.runUntil(() -> !inRing(), 5000);
      ring.setCable(VirtualRing.Cable.PERFECT);
      ring.form();
    }

    assertThat(reasons()).singleElement().asString().contains("waits 1 s", "check the cable");
  }

  @Test
  void anAddressThatComesAndGoesCountsToo() {
    for (int i = 0; i < 3; i++) {
      gateway.node().stop("its address is gone");
      ring.run(500);
      gateway.node().start();
      gateway.resume();
      ring.form();
    }

    assertThat(reasons()).hasSize(2).last().asString().contains("waits 2 s");
  }

  @Test
  void powerCutsOfTheOnlyOtherNodeNeverDelayTheNewRing() {
    last.stop();
    for (int i = 0; i < 8; i++) {
      first.stop();
      ring.runUntil(() -> !inRing(), 5000);
      first.restart();

      assertThat(ring.reaches(ring::isWhole, 4500)).as("power cut %d", i + 1).isTrue();
    }
  }

  @Test
  void aNodeThatOverrunsAlsoWaitsBeforeItFormsARingAgain() {
    last.stop();
    ring.form();

    List<Long> seconds = IntStream.range(0, 6).mapToObj(i -> stall()).toList();

    assertThat(seconds.get(5)).isGreaterThanOrEqualTo(16);
  }

  /**
   * Freezes the gateway until it is dropped, and gives the whole seconds that it then keeps silent.
   */
  private long stall() {
    gateway.pause();
    ring.run(500);
    lastFrameMillis = ring.millis();
    longestSilenceMillis = 0;
    gateway.resume();
    ring.runUntil(() -> !inRing(), 1000);
    ring.runUntil(this::inRing, 70_000);
    ring.form();
    return longestSilenceMillis / 1000;
  }

  private boolean inRing() {
    return gateway.snapshot().self().inRing();
  }

  private List<String> reasons() {
    return gateway.events(Fault.class).stream()
        .filter(fault -> fault.kind() == Fault.Kind.FLAPPING)
        .map(Fault::text)
        .toList();
  }
}
