package flnet.gateway.core.alarm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flnet.gateway.core.access.AccessException;
import flnet.gateway.core.access.Actor;
import flnet.gateway.core.access.Result;
import flnet.gateway.core.access.Role;
import flnet.gateway.core.memory.Quality;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class AlarmActionsTest extends OnAlarms {
  private static final String PATH = "line1/Tags/Jam/Alarm";

  @BeforeEach
  void raise() {
    start(JAM);
    turns(JAM, true);
    told();
  }

  @Test
  void anAcknowledgementKeepsItsUserAndCommentAndIsTakenOnce() {
    AlarmState raised = state(JAM);
    pass(100);
    acknowledge(raised, "清掃します");

    assertThat(state(JAM).comment())
        .isEqualTo(new AlarmState.Comment("清掃します", "sato", time.epochMillis()));
    assertThat(state(JAM).eventId()).isNotEqualTo(raised.eventId());
    assertThat(state(JAM).needsAttention()).isTrue();
    assertRefused(() -> acknowledge(raised, ""), Result.ALREADY_ACKNOWLEDGED);
    turns(JAM, false);
    assertThat(told()).containsExactly("active", "inactive");
  }

  @Test
  void anEventFromBeforeTheLastRaisingAcknowledgesNothing() {
    AlarmState first = state(JAM);
    turns(JAM, false, true);
    AlarmState second = state(JAM);
    turns(JAM, false);

    assertRefused(() -> acknowledge(first, ""), Result.EVENT_ID_UNKNOWN);
    assertRefused(
        () -> alarms.acknowledge(OPERATOR, PATH, new byte[3], ""), Result.EVENT_ID_UNKNOWN);
    acknowledge(second, "");
    assertThat(state(JAM).acknowledged()).isTrue();
  }

  @Test
  void aCommentIsAnEventAndDoesNotPassToTheNextOccurrence() {
    alarms.addComment(OPERATOR, PATH, state(JAM).eventId().bytes(), "looking");
    assertThat(told()).containsExactly("active unacknowledged");
    assertRefused(() -> acknowledge(state(JAM), "x".repeat(1001)), Result.INVALID_ARGUMENT);
    acknowledge(state(JAM), "");
    assertThat(state(JAM).comment().text()).isEqualTo("looking");

    turns(JAM, false, true);
    assertThat(state(JAM).comment().text()).isEmpty();
  }

  @Test
  void aDisabledAlarmIsSilentAndIsRaisedAnewIfItsCauseHoldsWhenItIsEnabled() {
    alarms.disable(ENGINEER, PATH);
    turns(JAM, false, true, Quality.NO_COMMUNICATION, true);
    assertThat(state(JAM).needsAttention()).isFalse();
    assertRefused(() -> alarms.disable(ENGINEER, PATH), Result.ALREADY_DISABLED);
    assertRefused(() -> acknowledge(state(JAM), ""), Result.CONDITION_DISABLED);

    alarms.enable(ENGINEER, PATH);
    assertThat(told()).containsExactly("disabled", "active unacknowledged");
    assertRefused(() -> alarms.enable(ENGINEER, PATH), Result.ALREADY_ENABLED);
  }

  @Test
  void anAlarmThatIsEnabledDuringAnOutageWaitsForAValue() {
    alarms.disable(ENGINEER, PATH);
    turns(JAM, Quality.NO_COMMUNICATION);
    alarms.enable(ENGINEER, PATH);
    turns(JAM, true);

    assertThat(told())
        .containsExactly("disabled", "inactive NO_COMMUNICATION", "active unacknowledged");
  }

  @Test
  void eachActionNeedsItsRole() {
    Actor viewer = new Actor("guest", Role.VIEWER, null);
    byte[] id = state(JAM).eventId().bytes();

    assertRefused(() -> alarms.acknowledge(viewer, PATH, id, ""), Result.USER_ACCESS_DENIED);
    assertRefused(() -> alarms.addComment(viewer, PATH, id, "x"), Result.USER_ACCESS_DENIED);
    assertRefused(() -> alarms.disable(OPERATOR, PATH), Result.USER_ACCESS_DENIED);
    assertRefused(() -> alarms.enable(OPERATOR, PATH), Result.USER_ACCESS_DENIED);
    assertRefused(() -> alarms.disable(ENGINEER, "line1/Tags/None/Alarm"), Result.NODE_ID_UNKNOWN);
    assertThat(told()).isEmpty();
  }

  private static void assertRefused(ThrowingCallable action, Result result) {
    assertThatThrownBy(action)
        .isInstanceOfSatisfying(
            AccessException.class, e -> assertThat(e.result()).isEqualTo(result));
  }
}
