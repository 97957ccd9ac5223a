package flnet.gateway.core.conformance;

import static flnet.gateway.core.conformance.Parameters.dummies;
import static flnet.gateway.core.conformance.Parameters.node;
import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.conformance.EchoProgram.Copy;
import flnet.gateway.core.wire.Area;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;

/** JEM 1480, 6.6.6 c): the last 4 and 64 words of the equipment's areas go round and round. */
class CyclicEchoTest {
  private static final long TEN_MINUTES =
      Bench.runMillis(Duration.ofMinutes(10), Duration.ofSeconds(20));
  private static final long ONE_HOUR = Bench.runMillis(Duration.ofHours(1), Duration.ofMinutes(1));

  private final Bench bench = new Bench();
  private Tester tester;
  private int echoes;
  private int turnsSinceEcho;
  private byte[] earlier;
  private byte[] awaited;

  @Test
  @DisplayName("V2-035 pattern 1: echoes single frames")
  void singleFrames() {
    start(node(1).area1(0, 4).area2(0, 64), node(85).area1(4, 4).area2(64, 64));

    assertEchoesFor(TEN_MINUTES);
  }

  @Test
  @DisplayName("V2-035 pattern 2: echoes into divided frames")
  void sendsDividedFrames() {
    start(
        node(170).watchdogMillis(100).area1(508, 4).area2(7168, 1024),
        node(85).watchdogMillis(100).area1(0, 4).area2(0, 64));

    assertEchoesFor(TEN_MINUTES);
  }

  @Test
  @DisplayName("V2-035 pattern 3: echoes out of divided frames")
  void receivesDividedFrames() {
    start(
        node(254).watchdogMillis(100).area1(0, 4).area2(0, 64),
        node(85).watchdogMillis(100).area1(508, 4).area2(64, 8128));

    assertEchoesFor(TEN_MINUTES);
  }

  @Test
  @DisplayName("V2-036 echoes in a ring of 32 nodes")
  void amongDummies() {
    start(node(1).area1(0, 4).area2(0, 64), node(85).area1(4, 4).area2(64, 64));
    dummies().forEach(bench::start);
    bench.settle();

    assertEchoesFor(ONE_HOUR);
  }

  private void start(Parameters own, Parameters other) {
    Subject subject = bench.startSubject(own.frameInterval(10));
    tester = bench.start(other.frameInterval(10));
    bench.settle();
    EchoProgram.install(
        bench,
        subject,
        List.of(
            new Copy(Area.ONE, other.start1, own.start1, 4),
            new Copy(Area.TWO, other.start2 + other.size2 - 64, own.start2 + own.size2 - 64, 64)));
  }

  private void assertEchoesFor(long millis) {
    awaited = new byte[2 * (4 + 64)];
    nextPattern();
    EchoProgram.watch(bench, this::compare);

    bench.run(millis);

    assertThat((long) echoes).isGreaterThan(millis / 1000);
    bench.assertUndisturbed();
  }

  /** Each turn must hold the last pattern or the new one, whole, in both areas at once. */
  private void compare(byte[] turn) {
    byte[] echo =
        Data.join(Arrays.copyOf(turn, 8), Arrays.copyOfRange(turn, turn.length - 128, turn.length));
    if (Arrays.equals(echo, awaited)) {
      echoes++;
      turnsSinceEcho = 0;
      nextPattern();
    } else {
      assertThat(echo).as("the data after %d echoes", echoes).isEqualTo(earlier);
      assertThat(++turnsSinceEcho).as("turns without the echo").isLessThan(10);
    }
  }

  private void nextPattern() {
    byte[] area1 = Data.incremental(echoes, 8);
    byte[] area2 = Data.incremental(echoes, 128);
    tester.write(0, area1);
    tester.write(tester.memory.length / 2 - 64, area2);
    earlier = awaited;
    awaited = Data.join(area1, area2);
  }
}
