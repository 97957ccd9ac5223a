package flnet.gateway.core.conformance;

import static flnet.gateway.core.conformance.Packet.PARTICIPATION_REQUEST;
import static flnet.gateway.core.conformance.Packet.TOKEN;
import static flnet.gateway.core.conformance.Packet.sent;
import static flnet.gateway.core.conformance.Packet.tokenTo;
import static flnet.gateway.core.conformance.Parameters.dummies;
import static flnet.gateway.core.conformance.Parameters.node;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import flnet.gateway.core.table.RingStatus;
import java.util.List;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;

/** JEM 1480, 6.6.5: the token and the management tables. */
class BasicFunctionTest {
  private final Bench bench = new Bench();
  private Subject subject;
  private Tester tester;

  @Test
  @DisplayName("V2-022 measures the refresh cycle that the frame log shows")
  void measuresRefreshCycle() {
    amongDummies(node(1).area1(4, 4).area2(64, 64), node(85).area1(0, 4).area2(0, 64));

    for (int holdMillis : new int[] {0, 20, 7}) {
      tester.holdMillis = holdMillis;
      Packet first = bench.next(tokenTo(1));
      double loggedMillis = bench.next(tokenTo(1)).millisSince(first);
      Packet token = bench.next(sent(TOKEN));

      RingStatus ring = subject.snapshot().ring();
      assertThat(ring.refreshCycleMillis()).isCloseTo(loggedMillis, within(0.001));
      assertThat(ring.allowableRefreshCycleMillis()).isCloseTo(1.2 * loggedMillis, within(0.001));
      assertThat((double) token.get(Field.RCT)).isCloseTo(1.2 * loggedMillis, within(1.0));
    }
  }

  @Test
  @DisplayName("V2-023 leaves when passed over three times, and joins again")
  void rejoins() {
    amongDummies(node(85).area1(0, 4).area2(0, 64), node(1).area1(4, 4).area2(64, 64));
    bench.next(tokenTo(200));

    bench.equipment.passOver(85);

    for (int skips = 1; skips <= 3; skips++) {
      assertThat(bench.next(tokenTo(130)).from()).isEqualTo(1);
      bench.run(1);
      assertThat(subject.self().inRing())
          .as("in the ring after %d skips", skips)
          .isEqualTo(skips < 3);
    }
    assertThat(bench.next(packet -> packet.fromSubject).code()).isEqualTo(PARTICIPATION_REQUEST);
    assertThat(bench.next(sent(TOKEN)).to()).isEqualTo(130);
    assertThat(subject.self().inRing()).isTrue();
  }

  @Test
  @DisplayName("V2-024 reissues the token after a silent predecessor's watchdog time")
  void reissuesToken() {
    amongDummies(node(85).area1(0, 4).area2(0, 64), node(1).area1(4, 4).area2(64, 64));
    bench.next(tokenTo(200));

    tester.silent = true;

    for (int turn = 0; turn < 3; turn++) {
      assertThat(subject.sees(1)).isTrue();
      Packet lost = bench.next(tokenTo(1));
      Packet reissued = bench.next(Packet::isToken);
      assertThat(reissued.from()).isEqualTo(85);
      assertThat(reissued.millisSince(lost)).isStrictlyBetween(50.0 - 1, 50.0 + 50);
    }
    assertThat(subject.sees(1)).isFalse();
  }

  @Test
  @DisplayName("V2-025 pattern 1: passes over a silent successor in the fourth round")
  void dropsSuccessor() {
    amongDummies(
        node(85).area1(0, 4).area2(0, 64), node(96).watchdogMillis(100).area1(4, 4).area2(64, 64));
    bench.next(tokenTo(200));
    Trace trace = bench.record();

    tester.silent = true;
    bench.run(1000);

    assertThat(trace.sent(TOKEN)).map(Packet::to).startsWith(96, 96, 96, 130, 130);
  }

  @Test
  @DisplayName("V2-025 pattern 2: sees a distant node join and leave")
  void dropsDistantNode() {
    amongDummies(node(85).area1(0, 4).area2(0, 64), node(170).area1(4, 4).area2(64, 64));
    assertThat(subject.sees(170)).isTrue();
    assertThat(subject.snapshot().ring().nodeCount()).isEqualTo(32);

    tester.silent = true;
    bench.run(1000);

    assertThat(subject.sees(170)).isFalse();
    assertThat(subject.snapshot().ring().nodeCount()).isEqualTo(31);
    assertThat(subject.self().inRing()).isTrue();
  }

  @Test
  @DisplayName("V2-026 pattern 1: drops its token when a second one goes to a lower node")
  void dropsDoubledToken() {
    Trace trace = doubleEachToken(1);

    assertThat(trace.all(tokenTo(85))).hasSizeGreaterThanOrEqualTo(3);
    assertThat(trace.sent(TOKEN)).isEmpty();
  }

  @Test
  @DisplayName("V2-026 pattern 2: keeps its token when a second one goes to a higher node")
  void keepsDoubledToken() {
    Trace trace = doubleEachToken(130);

    assertThat(trace.sent(TOKEN)).hasSizeGreaterThan(10).hasSameSizeAs(trace.all(tokenTo(85)));
    bench.assertUndisturbed();
  }

  @Test
  @DisplayName("V2-027 sends no token if its turn cannot fit its watchdog, and flags it")
  void holdsTokenBack() {
    subject =
        bench.startSubject(
            node(85).watchdogMillis(2).frameInterval(20).area1(0, 128).area2(0, 2048));
    bench.start(node(1).frameInterval(20));
    Trace trace = bench.record();

    bench.run(20_000);

    assertThat(trace.sent(TOKEN)).isEmpty();
    assertThat(subject.self().tokenWatchdogError()).isTrue();
  }

  /**
   * The table's settings cannot fit, which the subject sees beforehand. These fit, until it stalls.
   */
  @Test
  @DisplayName("V2-027 sends no token after a stall in its turn, and flags it")
  void holdsTokenBackAfterStall() {
    subject = bench.startSubject(node(85).frameInterval(20).area1(0, 128).area2(0, 2048));
    bench.start(node(1).frameInterval(20));
    bench.settle();
    bench.next(tokenTo(85));
    bench.run(3);
    Trace trace = bench.record();
    bench.stallSubject(46);
    bench.next(tokenTo(85));

    assertThat(trace.sent()).isEmpty();
    assertThat(subject.self().tokenWatchdogError()).isTrue();
  }

  @Test
  @DisplayName("V2-028 adopts the ring's largest frame interval")
  void adoptsFrameInterval() {
    double pattern1Millis = responseMillis(0);
    double pattern2Millis = responseMillis(50);

    assertThat(pattern2Millis).isGreaterThan(4).isGreaterThan(pattern1Millis);
  }

  @Test
  @DisplayName("V2-029 takes LKS and ULS from the last cyclic frame, not from the token")
  void ignoresStatusOfToken() {
    subject = bench.startSubject(node(128));
    tester = bench.start(node(1).area1(64, 32).area2(16, 128));
    tester.script = turn -> turn.get(turn.size() - 1).set(Field.LKS, 0x00).set(Field.ULS, 0x0000);

    for (int round = 0; round < 10; round++) {
      bench.next(sent(TOKEN));

      assertThat(subject.row(1).link().bits()).isEqualTo(0x60);
      assertThat(subject.row(1).status().bits()).isEqualTo(0x8000);
    }
  }

  private void amongDummies(Parameters subjectNode, Parameters testerNode) {
    bench.startRing(dummies());
    subject = bench.startSubject(subjectNode);
    bench.settle();
    tester = bench.start(testerNode);
    bench.settle();
  }

  private Trace doubleEachToken(int to) {
    amongDummies(
        node(85).area1(0, 4).area2(0, 64), node(2).frameInterval(20).area1(4, 4).area2(64, 64));
    bench.next(tokenTo(200));
    tester.script =
        turn -> {
          if (turn.get(turn.size() - 1).to() == 85) {
            turn.add(tester.frame(Packet.CYCLIC_PORT, TOKEN, to, Data.NONE));
          }
        };
    Trace trace = bench.record();
    bench.run(10_000);
    bench.next(tokenTo(200));
    return trace;
  }

  /** From a token for the subject to its first frame, on a bench of its own. */
  private static double responseMillis(int testerInterval) {
    Bench own = new Bench();
    own.startRing(dummies());
    Subject node = own.startSubject(node(1).area1(0, 4).area2(0, 64));
    own.settle();
    own.start(node(85).frameInterval(testerInterval).area1(4, 4).area2(64, 64));
    own.settle();

    Packet token = own.next(tokenTo(1));
    Trace trace = own.record();
    own.next(sent(TOKEN));

    List<Packet> turn = trace.sent();
    assertThat(node.snapshot().ring().minFrameIntervalMicros()).isEqualTo(100 * testerInterval);
    assertThat(turn.get(1).millisSince(turn.get(0))).isGreaterThanOrEqualTo(testerInterval / 10.0);
    return turn.get(0).millisSince(token);
  }
}
