package flnet.gateway.core.alarm;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.feed.JournalEntry;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.tag.AlarmRule;
import flnet.gateway.core.tag.AlarmRule.Limit;
import flnet.gateway.core.tag.Tag;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TagAlarmTest extends OnAlarms {
  private static final Map<Limit, Double> FOUR =
      Map.of(Limit.LOW_LOW, 10.0, Limit.LOW, 100.0, Limit.HIGH, 900.0, Limit.HIGH_HIGH, 1000.0);

  @Test
  void aPulseOfOneTurnRaisesAnAlarmThatStaysUntilItIsAcknowledged() {
    start(JAM);
    long before = time.epochMillis();
    turns(JAM, false, true, false);

    assertThat(events).extracting(event -> event.millis() - before).containsExactly(4L, 6L);
    assertThat(told()).containsExactly("active unacknowledged", "inactive unacknowledged");
    pass(3_600_000);
    assertThat(state(JAM).needsAttention()).isTrue();
    assertThat(state(JAM).cause()).isEqualTo(new AlarmState.Cause(null, 800, "材料詰まり", true));

    acknowledge(state(JAM), "");
    assertThat(told()).containsExactly("inactive");
    assertThat(state(JAM).needsAttention()).isFalse();
  }

  @Test
  void aBitCanRaiseItsAlarmByBeingOff() {
    Tag air = bit("Air", new AlarmRule(false, Map.of(), 0, 0, 0, ""));
    start(air);
    turns(air, true);
    assertThat(told()).isEmpty();

    turns(air, false);
    assertThat(state(air).cause()).isEqualTo(new AlarmState.Cause(null, 500, "Air is off", false));
    assertThat(told()).containsExactly("active unacknowledged");
  }

  @ParameterizedTest
  @CsvSource({
    "500 900 100, ''",
    "901 1000 1001 500, high high-high inactive",
    "2000 5 50 500, high-high low-low low inactive",
    "901 891 901 890, high inactive",
    "1001 991 990 890, high-high high inactive",
    "99 109 110, low inactive",
    "895 901 NaN 895, high",
    "Infinity -Infinity, high-high low-low"
  })
  void aNumberIsInOneLimitAtATimeAndLeavesItPastTheDeadband(String values, String states) {
    Tag force = force(FOUR, 10, 0);
    start(force);
    turns(force, Stream.of(values.split(" ", -1)).map(Float::valueOf).toArray());

    assertThat(String.join(" ", told()).replace(" unacknowledged", "")).isEqualTo(states);
  }

  @Test
  void aFloatThatShowsAsTheLimitHasNotPassedIt() {
    Tag force = force(Map.of(Limit.HIGH, 0.1), 0, 0);
    start(force);
    turns(force, 0.1f);
    assertThat(told()).isEmpty();

    turns(force, Math.nextUp(0.1f));
    assertThat(state(force).cause().message()).isEqualTo("Press/Force is above 0.1 kN");
    assertThat(state(force).active()).isTrue();
  }

  @Test
  void aWorseLimitNeedsANewAcknowledgementAndAMilderOneDoesNot() {
    Tag force = force(FOUR, 0, 0);
    start(force);
    turns(force, 950f);
    acknowledge(state(force), "");
    turns(force, 1100f);
    assertThat(List.of(state(force).cause().severity(), state(force).lastSeverity()))
        .containsExactly(800, 500);
    acknowledge(state(force), "");
    turns(force, 950f);

    assertThat(told())
        .containsExactly(
            "high unacknowledged", "high", "high-high unacknowledged", "high-high", "high");
  }

  @Test
  void anAlarmThatHasGoneWaitsWithItsWorstLimitSinceTheLastAcknowledgement() {
    Tag force = force(FOUR, 0, 0);
    start(force);
    turns(force, 950f, 1100f, 950f, 500f, 950f, 500f);
    assertThat(state(force).cause())
        .extracting(AlarmState.Cause::limit, AlarmState.Cause::severity)
        .containsExactly(Limit.HIGH_HIGH, 800);

    acknowledge(state(force), "");
    turns(force, 950f, 500f);
    assertThat(state(force).cause().limit()).isEqualTo(Limit.HIGH);
  }

  @Test
  void enablingDoesNotRaiseWhileTheValueIsNotANumber() {
    Tag force = force(FOUR, 0, 0);
    start(force);
    alarms.disable(ENGINEER, Alarms.pathOf("line1", force));
    turns(force, 950f, Float.NaN);
    alarms.enable(ENGINEER, Alarms.pathOf("line1", force));

    assertThat(told()).containsExactly("disabled", "inactive");
  }

  @Test
  void aDelayMustPassWithNoBreakNotEvenOfOneTurn() {
    Tag force = force(FOUR, 0, 2000);
    start(force);
    turns(force, 950f);
    pass(1990);
    turns(force, 500f, 950f);
    long since = time.epochMillis();
    pass(1000);
    turns(force, 1100f);
    pass(997);
    assertThat(told()).isEmpty();

    pass(20);
    assertThat(state(force).millis()).isEqualTo(since + 2000);
    assertThat(told()).containsExactly("high unacknowledged");
    pass(1000);
    assertThat(told()).containsExactly("high-high unacknowledged");
  }

  @Test
  void aCauseThatOutlastedItsDelayCountsEvenIfItsEndArrivesWithIt() {
    Tag force = force(FOUR, 0, 5);
    start(force);
    turns(force, 950f, 951f, 952f, 500f);

    assertThat(told()).containsExactly("high unacknowledged", "inactive unacknowledged");
  }

  @Test
  void badQualityNeitherRaisesNorClears() {
    Tag air = bit("Air", new AlarmRule(false, Map.of(), 0, 0, 0, ""));
    Tag force = force(FOUR, 0, 1000);
    start(JAM, air, force);
    turns(air, true, Quality.NO_COMMUNICATION, Quality.DEVICE_FAILURE);
    turns(force, 950f, Quality.NO_COMMUNICATION);
    pass(5000);
    assertThat(told()).isEmpty();
    assertThat(state(air).quality()).isEqualTo(Quality.DEVICE_FAILURE);

    turns(JAM, true, Quality.NO_COMMUNICATION, true);
    assertThat(told())
        .containsExactly(
            "active unacknowledged",
            "active unacknowledged NO_COMMUNICATION",
            "active unacknowledged");
  }

  @Test
  void aReloadKeepsTheStateAndJudgesByTheNewRule() {
    Tag force = force(Map.of(Limit.HIGH, 900.0), 0, 0);
    Tag relaxed = force(Map.of(Limit.HIGH, 2000.0), 0, 0);
    start(JAM, force);
    turns(JAM, true, false);
    turns(force, 950f);
    AlarmState seen = state(JAM);
    told();

    reload(JAM, relaxed);
    turns(relaxed, 950f);
    assertThat(told()).containsExactly("inactive unacknowledged");
    assertThat(state(relaxed).cause().message()).endsWith("above 900 kN");
    acknowledge(seen, "");
    assertThat(state(JAM).needsAttention()).isFalse();
  }

  @Test
  void viewersAreToldToDropAnAlarmThatAReloadRemoves() {
    start(JAM);
    turns(JAM, true);
    reload();

    assertThat(told()).containsExactly("active unacknowledged", "disabled");
    assertThat(state(JAM)).isNull();
  }

  @Test
  void lostTurnsEndADelayAndShowInTheQuality() {
    Tag force = force(FOUR, 0, 1000);
    start(JAM, force);
    turns(JAM, true);
    turns(force, 950f);
    alarms.take(List.of(new JournalEntry.Gap(time.epochMillis())), time.nowMillis());
    pass(5000);

    assertThat(told())
        .containsExactly("active unacknowledged", "active unacknowledged NO_COMMUNICATION");
  }
}
