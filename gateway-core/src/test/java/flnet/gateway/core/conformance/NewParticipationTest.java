package flnet.gateway.core.conformance;

import static flnet.gateway.core.conformance.Packet.PARTICIPATION_REQUEST;
import static flnet.gateway.core.conformance.Packet.TOKEN;
import static flnet.gateway.core.conformance.Packet.TRIGGER;
import static flnet.gateway.core.conformance.Packet.sent;
import static flnet.gateway.core.conformance.Parameters.node;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import flnet.gateway.core.wire.LogCounter;
import flnet.gateway.core.wire.UpperLayerStatus;
import java.util.List;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** JEM 1480, 6.6.3: forming a new ring. */
class NewParticipationTest {
  /** The tables put no end to a silence; this is longer than any of the subject's timers. */
  private static final int SILENCE_MILLIS = 600_000;

  /** When the equipment's trigger comes, counted from the subject's. */
  enum Timing {
    AFTER_4000_MS(4000),
    AFTER_4400_MS(4400),
    /** The other reading of "4200 + 200": the subject's next trigger is first, and the only one. */
    PRE_EMPTED(0);

    final int millis;

    Timing(int millis) {
      this.millis = millis;
    }
  }

  private final Bench bench = new Bench();

  @Test
  @DisplayName("V2-006 criteria 1: alone, repeats a trigger and a participation request")
  void waitsAlone() {
    Subject subject = bench.startSubject(node(128));
    Trace trace = bench.record();

    bench.run(3000 + 5 * 4200 - 100);

    List<Packet> frames = trace.sent();
    assertThat(frames).hasSize(10);
    for (int i = 0; i < 10; i += 2) {
      assertThat(frames.subList(i, i + 2))
          .map(Packet::code)
          .containsExactly(TRIGGER, PARTICIPATION_REQUEST);
      assertThat(frames.get(i + 1).millisSince(frames.get(i))).isCloseTo(512, within(2.0));
      if (i > 0) {
        assertThat(frames.get(i).millisSince(frames.get(i - 2))).isCloseTo(4200, within(10.0));
      }
    }
    assertThat(subject.self().waitingForPeers()).isTrue();
  }

  @Test
  @DisplayName("V2-006 criteria 2 and 3: forms a ring, fills its tables, and reports RUN and STOP")
  void formsRing() {
    Subject subject = bench.startSubject(node(128));
    bench.run(8000);

    bench.start(node(1).area1(64, 32).area2(128, 16));

    assertCirculates(1, 128);
    assertThat(subject.self().inRing()).isTrue();
    assertThat(subject.self().waitingForPeers()).isFalse();
    assertThat(subject.sees(1)).isTrue();
    assertThat(Subject.areas(subject.row(1))).containsExactly(64, 32, 128, 16);
    assertThat(subject.row(1).tokenWatchdogMillis()).isEqualTo(50);
    Packet running = bench.next(sent(Packet.CYCLIC));
    assertThat(running.get(Field.ULS)).isEqualTo(0x8000);
    assertThat(running.get(Field.LKS)).isIn(0x60, 0x61);

    subject.node.setStatus(UpperLayerStatus.STOP);

    assertThat(bench.next(sent(Packet.CYCLIC)).get(Field.ULS)).isZero();
  }

  @ParameterizedTest
  @EnumSource(names = {"AFTER_4400_MS", "PRE_EMPTED"})
  @DisplayName("V2-007 as node 1, starts the token when the equipment's trigger is late")
  void startsTokenAfterLateTrigger(Timing timing) {
    assertStartsToken(timing);
  }

  @Test
  @DisplayName("V2-008 as node 1, starts the token when the equipment's trigger is early")
  void startsTokenAfterEarlyTrigger() {
    assertStartsToken(Timing.AFTER_4000_MS);
  }

  @ParameterizedTest
  @EnumSource(names = {"AFTER_4400_MS", "PRE_EMPTED"})
  @DisplayName("V2-009 as node 254, joins when the equipment's trigger is late")
  void joinsAfterLateTrigger(Timing timing) {
    assertFollows(timing);
  }

  /** The table repeats V2-009 word for word, but stands to it as V2-008 does to V2-007. */
  @Test
  @DisplayName("V2-010 as node 254, joins when the equipment's trigger is early")
  void joinsAfterEarlyTrigger() {
    assertFollows(Timing.AFTER_4000_MS);
  }

  @Test
  @DisplayName("V2-011 stays silent when another node asks with its number")
  void givesWayToItsDouble() {
    Subject subject = bench.startSubject(node(100));
    bench.run(5000);
    bench.next(sent(TRIGGER));
    Trace trace = bench.record();

    bench.run(300);
    bench.send(new Tester(node(100)).announcement(PARTICIPATION_REQUEST));
    bench.run(SILENCE_MILLIS);

    assertThat(trace.sent()).isEmpty();
    assertThat(subject.self().duplicateNodeNumber()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"4, 64", "0, 127", "1, 128"})
  @DisplayName("V2-012 joins without its areas when they overlap an earlier node's")
  void givesUpAreas(int start1, int start2) {
    Subject subject = bench.startSubject(node(254).area1(4, 4).area2(64, 64));
    bench.run(5000);

    bench.start(node(1).area1(start1, 4).area2(start2, 64));

    assertThat(bench.next(packet -> packet.code() == PARTICIPATION_REQUEST).from()).isEqualTo(1);
    assertThat(bench.next(sent(PARTICIPATION_REQUEST)).areas()).containsOnly(0);
    assertCirculates(1, 254);
    Packet token = bench.next(sent(TOKEN));
    assertThat(token.areas()).containsOnly(0);
    assertThat(token.get(Field.LKS) & 0x80).isEqualTo(0x80);
    assertThat(subject.self().addressOverlap()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 65000})
  @DisplayName("V2-013 discards a frame with a wrong TCD on port 55002")
  void discardsWrongCode(int code) {
    Subject subject = bench.startSubject(node(254));
    Tester tester = new Tester(node(1));
    bench.next(sent(TRIGGER));
    bench.run(4000);

    bench.send(tester.announcement(code));
    bench.run(5);
    Packet trigger = bench.equipment.trigger(tester);

    assertThat(subject.snapshot().log().get(LogCounter.RECEIVE_ERRORS)).isOne();
    assertThat(bench.next(sent(PARTICIPATION_REQUEST)).millisSince(trigger))
        .isCloseTo(1016, within(2.0));
  }

  /** In the table's order the real trigger comes last, and hides what the wrong frame has done. */
  @ParameterizedTest
  @ValueSource(ints = {0, 65000})
  @DisplayName("V2-013 keeps a trigger's timing through a frame with a wrong TCD")
  void wrongCodeRestartsNothing(int code) {
    bench.startSubject(node(254));
    Tester tester = new Tester(node(1));
    bench.next(sent(TRIGGER));
    bench.run(4000);
    Packet trigger = bench.equipment.trigger(tester);
    bench.run(50);
    bench.send(tester.announcement(code));

    assertThat(bench.next(sent(PARTICIPATION_REQUEST)).millisSince(trigger))
        .isCloseTo(1016, within(2.0));
  }

  @Test
  @DisplayName("V2-014 stays silent after a trigger in token mode 0")
  void silencedByMode0Trigger() {
    Subject subject = bench.startSubject(node(254));
    bench.next(sent(TRIGGER));
    bench.run(4000);

    bench.send(new Tester(node(1).tokenMode0()).announcement(TRIGGER));

    assertSilencedByTokenMode(subject);
  }

  @ParameterizedTest
  @EnumSource(names = {"AFTER_4400_MS", "PRE_EMPTED"})
  @DisplayName("V2-015 stays silent after a participation request in token mode 0")
  void silencedByMode0Request(Timing timing) {
    Subject subject = bench.startSubject(node(1));
    bench.next(sent(TRIGGER));
    if (timing == Timing.PRE_EMPTED) {
      bench.next(sent(TRIGGER));
    } else {
      bench.run(timing.millis);
      bench.send(new Tester(node(254)).announcement(TRIGGER));
    }
    bench.run(1016);

    bench.send(new Tester(node(254).tokenMode0()).announcement(PARTICIPATION_REQUEST));

    assertSilencedByTokenMode(subject);
  }

  @Test
  @DisplayName("After V2-014, joins once a node in token mode 1 has replaced the one in mode 0")
  void joinsWhenMode0HasGone() {
    Subject subject = bench.startSubject(node(254));
    bench.send(new Tester(node(1).tokenMode0()).announcement(TRIGGER));
    assertSilencedByTokenMode(subject);

    bench.equipment.trigger(new Tester(node(1)));

    assertCirculates(1, 254);
    assertThat(subject.self().tokenModeMismatch()).isFalse();
  }

  private void assertStartsToken(Timing timing) {
    bench.startSubject(node(1));

    Packet trigger = trigger(node(254), timing);
    Trace trace = bench.record();

    assertThat(bench.next(sent(PARTICIPATION_REQUEST)).millisSince(trigger))
        .isCloseTo(4, within(2.0));
    assertCirculates(1, 254);
    assertThat(trace.tokens().get(0).millisSince(trigger))
        .isStrictlyBetween(1200.0 - 2, 1200.0 + 50);
    assertThat(trace.sent(TRIGGER)).isEmpty();
  }

  /** The tables have the subject send "the first token"; as node 254, that is its own first. */
  private void assertFollows(Timing timing) {
    bench.startSubject(node(254));

    Packet trigger = trigger(node(1), timing);
    Trace trace = bench.record();

    assertThat(bench.next(sent(PARTICIPATION_REQUEST)).millisSince(trigger))
        .isCloseTo(1016, within(2.0));
    assertCirculates(1, 254);
    assertThat(trace.sent(TRIGGER)).isEmpty();
  }

  /** Starts the equipment, and gives the trigger from which the ring forms. */
  private Packet trigger(Parameters tester, Timing timing) {
    bench.next(sent(TRIGGER));
    if (timing == Timing.PRE_EMPTED) {
      bench.run(2000);
      bench.start(tester);
      return bench.next(sent(TRIGGER));
    }
    bench.run(timing.millis);
    return bench.equipment.trigger(new Tester(tester));
  }

  private void assertCirculates(int first, int second) {
    Trace trace = bench.record();
    for (int round = 0; round < 3; round++) {
      bench.next(Packet.tokenTo(first));
    }
    assertThat(trace.tokens())
        .map(Packet::from)
        .containsExactly(first, second, first, second, first, second);
    bench.run(1);
  }

  private void assertSilencedByTokenMode(Subject subject) {
    Trace trace = bench.record();
    bench.run(SILENCE_MILLIS);
    assertThat(trace.sent()).isEmpty();
    assertThat(subject.self().tokenModeMismatch()).isTrue();
  }
}
