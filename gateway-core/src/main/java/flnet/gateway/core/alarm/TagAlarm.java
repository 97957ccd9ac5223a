package flnet.gateway.core.alarm;

import flnet.gateway.core.alarm.AlarmState.Cause;
import flnet.gateway.core.alarm.AlarmState.Kind;
import flnet.gateway.core.alarm.AlarmState.Subject;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.tag.AlarmRule;
import flnet.gateway.core.tag.AlarmRule.Limit;
import flnet.gateway.core.tag.Reading;
import flnet.gateway.core.tag.Tag;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Judges one tag's values by its rule, with the deadband and the delay, and tells its condition.
 */
final class TagAlarm {
  private static final int USUAL_SEVERITY = 500;
  private static final int OUTER_SEVERITY = 800;

  /**
   * One limit, or a bool's one cause. Each has its own delay, so a value that climbs raises high
   * before high-high.
   */
  private static final class Latch {
    private final Cause cause;
    private boolean holds;
    private boolean waits;

    /** When the delay ends, in the frames' time of day and in the alarm thread's own time. */
    private long dueMillis;

    private long dueTicks;

    Latch(Cause cause) {
      this.cause = cause;
    }
  }

  private final Tag tag;
  private final AlarmRule rule;

  /** The inner limits come before the outer ones. */
  private final List<Latch> latches;

  private final Condition condition;
  private Quality quality = Quality.WAITING_FOR_DATA;

  /** Takes up a tag. Its condition may be active already, from before a reload or a restart. */
  TagAlarm(Tag tag, Condition condition) {
    this.tag = tag;
    this.condition = condition;
    rule = Objects.requireNonNull(tag.alarm());
    latches = causes(tag).stream().map(Latch::new).toList();
    Cause held = condition.judged();
    for (Latch latch : latches) {
      latch.holds = held != null && implies(held.limit(), latch.cause.limit());
    }
  }

  static Subject subject(String network, Tag tag) {
    Map<Limit, Double> limits = Objects.requireNonNull(tag.alarm()).limits();
    return new Subject(
        Alarms.pathOf(network, tag), limits.isEmpty() ? Kind.BOOL : Kind.LIMIT, limits);
  }

  /** Returns the causes that a tag's alarm can have, the mildest first. */
  static List<Cause> causes(Tag tag) {
    AlarmRule rule = Objects.requireNonNull(tag.alarm());
    if (rule.limits().isEmpty()) {
      return List.of(cause(rule, null, tag.pathText() + (rule.when() ? " is on" : " is off")));
    }
    return Stream.of(Limit.HIGH, Limit.LOW, Limit.HIGH_HIGH, Limit.LOW_LOW)
        .filter(rule.limits()::containsKey)
        .map(
            limit -> {
              String value =
                  BigDecimal.valueOf(rule.valueOf(limit)).stripTrailingZeros().toPlainString();
              String words =
                  tag.pathText()
                      + (limit.isUpper() ? " is above " : " is below ")
                      + value
                      + " "
                      + tag.unit();
              return cause(rule, limit, words.strip());
            })
        .toList();
  }

  Tag tag() {
    return tag;
  }

  Condition condition() {
    return condition;
  }

  /** Returns whether a delay is running. */
  boolean waits() {
    return latches.stream().anyMatch(latch -> latch.waits);
  }

  /**
   * Takes the tag's next reading. One with no value, or NaN, neither raises nor clears the alarm,
   * and ends a running delay.
   */
  void take(Reading reading, long nowTicks) {
    long millis = reading.timestampMillis();
    endDelays(latch -> latch.dueMillis <= millis);
    quality = reading.quality();
    Object value = reading.value();
    if (value == null || (value instanceof Number number && Double.isNaN(number.doubleValue()))) {
      latches.forEach(latch -> latch.waits = false);
      condition.doubt(quality, millis);
      return;
    }
    for (Latch latch : latches) {
      boolean passed = passes(value, latch.cause.limit(), latch.holds ? rule.deadband() : 0);
      if (passed && !latch.holds && !latch.waits) {
        latch.dueMillis = millis + rule.delayMillis();
        latch.dueTicks = nowTicks + rule.delayMillis();
      }
      latch.holds = passed && (latch.holds || rule.delayMillis() == 0);
      latch.waits = passed && !latch.holds;
    }
    tell(millis);
  }

  /** Raises the alarm if a delay has run out with no further reading. */
  void pass(long nowTicks) {
    endDelays(latch -> latch.dueTicks <= nowTicks);
  }

  private void endDelays(Predicate<Latch> isDue) {
    for (Latch latch : latches) {
      if (latch.waits && isDue.test(latch)) {
        latch.waits = false;
        latch.holds = true;
        tell(latch.dueMillis);
      }
    }
  }

  private void tell(long millis) {
    Cause worst = null;
    for (Latch latch : latches) {
      worst = latch.holds ? latch.cause : worst;
    }
    condition.judge(worst, quality, millis);
  }

  private boolean passes(Object value, @Nullable Limit limit, double slack) {
    if (limit == null) {
      return value.equals(rule.when());
    }
    double edge = rule.valueOf(limit) + (limit.isUpper() ? -slack : slack);
    // A float32 that shows as 0.1 is a little more than the double 0.1, and has not passed that
    // limit.
    edge = value instanceof Float ? (float) edge : edge;
    double number = ((Number) value).doubleValue();
    return limit.isUpper() ? number > edge : number < edge;
  }

  /** Returns whether a value that has passed one limit has passed another too. */
  private static boolean implies(@Nullable Limit passed, @Nullable Limit other) {
    return passed == other
        || (passed != null
            && other != null
            && passed.isOuter()
            && passed.isUpper() == other.isUpper());
  }

  private static Cause cause(AlarmRule rule, @Nullable Limit limit, String usualMessage) {
    int usualSeverity = limit != null && limit.isOuter() ? OUTER_SEVERITY : USUAL_SEVERITY;
    boolean given = !rule.message().isEmpty();
    return new Cause(
        limit,
        rule.severity() == 0 ? usualSeverity : rule.severity(),
        given ? rule.message() : usualMessage,
        given);
  }
}
