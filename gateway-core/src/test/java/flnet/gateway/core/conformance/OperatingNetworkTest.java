package flnet.gateway.core.conformance;

import static flnet.gateway.core.conformance.Packet.PARTICIPATION_REQUEST;
import static flnet.gateway.core.conformance.Packet.TOKEN;
import static flnet.gateway.core.conformance.Packet.TRIGGER;
import static flnet.gateway.core.conformance.Packet.sent;
import static flnet.gateway.core.conformance.Packet.tokenTo;
import static flnet.gateway.core.conformance.Parameters.dummies;
import static flnet.gateway.core.conformance.Parameters.node;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** JEM 1480, 6.6.4: joining a ring that runs. */
class OperatingNetworkTest {
  private final Bench bench = new Bench();

  @Test
  @DisplayName("V2-016 joins a running ring without a trigger, and fills its table")
  void joins() {
    bench.startRing(dummies());
    bench.start(node(1).area1(4, 4).area2(64, 64));
    bench.run(100);
    Trace trace = bench.record();

    Subject subject = bench.startSubject(node(85).area1(0, 4).area2(0, 64));
    bench.next(tokenTo(85));

    assertThat(trace.sent()).map(Packet::code).containsExactly(PARTICIPATION_REQUEST);
    Packet token = bench.next(Packet::isToken);
    assertThat(List.of(token.from(), token.to())).containsExactly(85, 130);
    bench.settle();
    assertThat(trace.sent(TRIGGER)).isEmpty();
    assertThat(Subject.areas(subject.row(1))).containsExactly(4, 4, 64, 64);
    assertThat(subject.row(1).status().bits()).isEqualTo(0x8000);
    assertThat(subject.row(1).link().bits()).isEqualTo(0x60);
    bench.assertUndisturbed();
  }

  /** The table starts the dummies' area 1 at 4 x N, inside the subject's; its peers add 8. */
  @Test
  @DisplayName("V2-017 gives a newcomer its first token after the participation request")
  void admitsNewcomer() {
    bench.startRing(dummies());
    bench.startSubject(node(1).area1(4, 4).area2(64, 64));
    bench.settle();
    assertThat(bench.next(sent(TOKEN)).to()).isEqualTo(130);

    bench.start(node(85).area1(0, 4).area2(0, 64));
    bench.next(packet -> packet.code() == PARTICIPATION_REQUEST);

    assertThat(bench.next(sent(TOKEN)).to()).isEqualTo(85);
  }

  @ParameterizedTest
  @CsvSource({"4, 64", "0, 127", "1, 128"})
  @DisplayName("V2-018 joins without its areas when they overlap a member's")
  void givesUpAreas(int start1, int start2) {
    bench.startRing(List.of(node(2), node(1).area1(start1, 4).area2(start2, 64)));

    Subject subject = bench.startSubject(node(254).area1(4, 4).area2(64, 64));

    assertThat(bench.next(sent(PARTICIPATION_REQUEST)).areas()).containsOnly(0);
    Packet token = bench.next(sent(TOKEN));
    assertThat(token.areas()).containsOnly(0);
    assertThat(token.get(Field.LKS) & 0x80).isEqualTo(0x80);
    assertThat(subject.self().addressOverlap()).isTrue();
  }

  /** Criterion a) has the subject send a token; as in V2-020, it must mean the equipment. */
  @ParameterizedTest(name = "the member's frames are dropped for their address: {0}")
  @ValueSource(booleans = {false, true})
  @DisplayName("V2-019 stays silent when a member has its number")
  void givesWayToItsDouble(boolean hidden) {
    bench.hiddenNode = hidden ? 1 : 0;
    bench.startRing(List.of(node(2), node(1)));

    Subject subject = bench.startSubject(node(1));

    assertStaysOut();
    assertThat(subject.self().duplicateNodeNumber()).isTrue();
  }

  @Test
  @DisplayName("V2-020 stays out of a ring in token mode 0")
  void staysOutOfMode0Ring() {
    bench.startRing(List.of(node(2).tokenMode0(), node(1).tokenMode0()));

    Subject subject = bench.startSubject(node(85));

    assertStaysOut();
    assertThat(subject.self().tokenModeMismatch()).isTrue();
  }

  @Test
  @DisplayName("V2-021 stays in the ring, and does not admit a node in token mode 0")
  void refusesMode0Newcomer() {
    bench.startRing(dummies());
    Subject subject = bench.startSubject(node(1).area1(4, 4).area2(64, 64));
    bench.settle();
    Tester tester = new Tester(node(85).area2(0, 64).tokenMode0());
    Trace trace = bench.record();

    for (int attempt = 0; attempt < 3; attempt++) {
      bench.send(tester.announcement(PARTICIPATION_REQUEST));
      bench.run(400);
    }

    bench.assertUndisturbed();
    assertThat(trace.sent(TOKEN)).map(Packet::to).containsOnly(130);
    assertThat(subject.row(85).participating()).isFalse();
    assertThat(subject.row(85).tokenMode()).isZero();
  }

  private void assertStaysOut() {
    Trace trace = bench.record();
    bench.run(20_000);
    assertThat(trace.sent()).isEmpty();
    assertThat(bench.next(tokenTo(2)).from()).isEqualTo(1);
  }
}
