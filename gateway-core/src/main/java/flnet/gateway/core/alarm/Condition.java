package flnet.gateway.core.alarm;

import flnet.gateway.core.access.AccessException;
import flnet.gateway.core.access.Result;
import flnet.gateway.core.alarm.AlarmState.Cause;
import flnet.gateway.core.alarm.AlarmState.Comment;
import flnet.gateway.core.alarm.AlarmState.EventId;
import flnet.gateway.core.alarm.AlarmState.Subject;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.tag.AlarmRule.Limit;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The states of one alarm, as Part 9 has them for a condition with no branches. The lock of its
 * {@link Alarms} guards all but {@link #state}. An action that the state does not allow throws
 * {@link AccessException}.
 */
final class Condition {
  static final int MAX_COMMENT_CHARS = 1000;

  private final Consumer<AlarmState> announce;
  private Subject subject;
  private long occurrence = ThreadLocalRandom.current().nextLong();
  private Cause cause;
  private int lastSeverity;
  private boolean enabled = true;
  private boolean active;
  private long activeMillis;
  private boolean acknowledged = true;
  private long acknowledgedMillis;
  private Quality quality = Quality.WAITING_FOR_DATA;
  private Comment comment = Comment.NONE;

  /** The cause that holds now, which a disabled alarm follows too; null while all is normal. */
  private @Nullable Cause judged;

  /** Whether a reading with no usable value has come since {@link #judged} was found. */
  private boolean doubted;

  /** The cause at an outer limit that has held since the last acknowledgement, or null. */
  private @Nullable Cause severe;

  private volatile AlarmState state;

  /**
   * Makes an alarm that has never been raised. {@code usual} gives it its message and severity
   * until it is.
   */
  Condition(Subject subject, Cause usual, long millis, Consumer<AlarmState> announce) {
    this.subject = subject;
    this.announce = announce;
    cause = usual;
    state = snapshot(millis);
  }

  AlarmState state() {
    return state;
  }

  /** Returns the cause that holds now, or null. */
  @Nullable Cause judged() {
    return judged;
  }

  /** Takes up the state that was stored before a restart, and announces nothing. */
  void restore(AlarmState stored) {
    occurrence = stored.eventId().occurrence();
    cause = stored.cause();
    lastSeverity = stored.lastSeverity();
    enabled = stored.enabled();
    active = stored.active();
    activeMillis = stored.activeMillis();
    acknowledged = stored.acknowledged();
    acknowledgedMillis = stored.acknowledgedMillis();
    comment = stored.comment();
    judged = active ? cause : null;
    state = snapshot(stored.millis());
  }

  /**
   * Takes a reload's new rule. An alarm that needs attention keeps the message that it was raised
   * with.
   */
  void redefine(Subject next, Cause usual) {
    subject = next;
    cause = state.needsAttention() ? cause : usual;
    state = snapshot(state.millis());
  }

  /** Takes the cause that a usable value gives, or null if the value is normal. */
  void judge(@Nullable Cause now, Quality of, long millis) {
    judged = now;
    doubted = false;
    if (!enabled || Objects.equals(now, active ? cause : null)) {
      setQuality(of, millis);
      return;
    }
    quality = of;
    apply(millis);
    announce(millis);
  }

  /** Takes a reading that has no usable value. */
  void doubt(Quality now, long millis) {
    doubted = true;
    setQuality(now, millis);
  }

  /** Takes a quality that changes nothing else. Only an alarm that needs attention announces it. */
  void setQuality(Quality now, long millis) {
    if (quality == now) {
      return;
    }
    quality = now;
    if (state.needsAttention()) {
      announce(millis);
    } else {
      state = snapshot(state.millis());
    }
  }

  void acknowledge(@Nullable EventId seen, String text, String user, long millis) {
    check(seen, text);
    if (acknowledged) {
      throw new AccessException(
          Result.ALREADY_ACKNOWLEDGED, "The alarm has been acknowledged already");
    }
    acknowledged = true;
    acknowledgedMillis = millis;
    comment =
        text.isEmpty()
            ? new Comment(comment.text(), user, comment.millis())
            : new Comment(text, user, millis);
    announce(millis);
  }

  void addComment(@Nullable EventId seen, String text, String user, long millis) {
    check(seen, text);
    comment = new Comment(text, user, millis);
    announce(millis);
  }

  /** Enables the alarm, which is raised anew if its cause holds and the value is usable. */
  void enable(long millis) {
    if (enabled) {
      throw new AccessException(Result.ALREADY_ENABLED, "The alarm is enabled already");
    }
    enabled = true;
    if (judged != null && quality.hasValue() && !doubted) {
      apply(millis);
    }
    announce(millis);
  }

  void disable(long millis) {
    if (!enabled) {
      throw new AccessException(Result.ALREADY_DISABLED, "The alarm is disabled already");
    }
    enabled = false;
    activeMillis = active ? millis : activeMillis;
    active = false;
    acknowledged = true;
    announce(millis);
  }

  /**
   * Ends an alarm that a reload has removed. If it needs attention, a last event tells the viewers
   * to drop it.
   */
  void remove(long millis) {
    if (state.needsAttention()) {
      disable(millis);
    }
  }

  private void apply(long millis) {
    Cause now = judged;
    severe = acknowledged ? null : severe;
    if (now != null) {
      if (!active || isWorse(now.limit(), cause.limit())) {
        // Every raising needs an acknowledgement of its own, by somebody who has seen it.
        occurrence = ThreadLocalRandom.current().nextLong();
        comment = state.needsAttention() ? comment : Comment.NONE;
        acknowledgedMillis = acknowledged ? millis : acknowledgedMillis;
        acknowledged = false;
      }
      severe = now.limit() != null && now.limit().isOuter() ? now : severe;
      setCause(now);
    } else if (severe != null) {
      // A value that sinks passes the inner limit last, and the operator is to acknowledge the
      // worst.
      setCause(severe);
    }
    activeMillis = active == (now != null) ? activeMillis : millis;
    active = now != null;
  }

  private void setCause(Cause next) {
    lastSeverity = next.severity() == cause.severity() ? lastSeverity : cause.severity();
    cause = next;
  }

  /** Returns whether a number has gone on to the outer limit, or over to the other side. */
  private static boolean isWorse(@Nullable Limit now, @Nullable Limit before) {
    return now != before
        && (now == null || before == null || now.isOuter() || now.isUpper() != before.isUpper());
  }

  private void check(@Nullable EventId seen, String text) {
    if (!enabled) {
      throw new AccessException(
          Result.CONDITION_DISABLED, "The alarm is disabled; enable it first");
    }
    if (seen == null || seen.occurrence() != occurrence) {
      throw new AccessException(
          Result.EVENT_ID_UNKNOWN,
          "The alarm has been raised again since that event, or the event is another's; look at it again");
    }
    if (text.length() > MAX_COMMENT_CHARS) {
      throw new AccessException(
          Result.INVALID_ARGUMENT,
          "A comment has at most " + MAX_COMMENT_CHARS + " characters; shorten it");
    }
  }

  private void announce(long millis) {
    state = snapshot(millis);
    announce.accept(state);
  }

  private AlarmState snapshot(long millis) {
    return new AlarmState(
        subject,
        new EventId(occurrence, ThreadLocalRandom.current().nextLong()),
        millis,
        cause,
        lastSeverity,
        enabled,
        active,
        activeMillis,
        acknowledged,
        acknowledgedMillis,
        quality,
        comment);
  }
}
