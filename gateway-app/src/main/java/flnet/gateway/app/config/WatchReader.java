package flnet.gateway.app.config;

import flnet.gateway.app.config.text.Literals;
import flnet.gateway.core.tag.AlarmRule;
import flnet.gateway.core.tag.AlarmRule.Limit;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.HistoryRule;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Reads the keys that have the gateway watch over a tag: its history, its alarm and its revert. */
final class WatchReader {
  private static final int DAY_MILLIS = 24 * 60 * 60 * 1000;

  /** A shorter time could end before a turn has carried the write. */
  private static final Duration LEAST_REVERT = Duration.ofMillis(50);

  private static final int MAX_MESSAGE_CHARS = 1000;

  private final Section keys;

  WatchReader(Section keys) {
    this.keys = keys;
  }

  @Nullable Duration revertAfter() {
    return keys.get("revert-after", text -> time(text, LEAST_REVERT)).orElse(null);
  }

  @Nullable HistoryRule history() {
    Optional<Boolean> wanted = keys.flag("history");
    double deadband = keys.get("history-deadband", WatchReader::notNegative).orElse(0.0);
    if (!keys.has("history")) {
      keys.refuse("is for a tag with a history; add history = true", "history-deadband");
    }
    return wanted.orElse(false) ? new HistoryRule(deadband) : null;
  }

  /**
   * Returns the alarm, or null if there is none or it is wrong. {@code format} is null if that is
   * wrong.
   */
  @Nullable AlarmRule alarm(@Nullable Format format) {
    Section alarm =
        keys.section("alarm").map(inner -> inner.allow(TagReader.ALARM_KEYS)).orElse(null);
    if (alarm == null) {
      return null;
    }
    Map<Limit, Double> limits = new EnumMap<>(Limit.class);
    for (Limit limit : Limit.values()) {
      alarm
          .get(limit.key(), text -> Literals.number(text).doubleValue())
          .ifPresent(value -> limits.put(limit, value));
    }
    if (format != null && format.type().isNumber()) {
      alarm.refuse("is for the alarm of a bool; give a number high or low", "when");
    } else if (format != null) {
      alarm.refuse("is for the alarm of a number; remove it", "deadband");
    }
    AlarmRule rule =
        new AlarmRule(
            alarm.flag("when").orElse(true),
            limits,
            alarm.get("deadband", WatchReader::notNegative).orElse(0.0),
            (int)
                alarm
                    .get("delay", text -> time(text, Duration.ZERO))
                    .orElse(Duration.ZERO)
                    .toMillis(),
            alarm.whole("severity", 1, 1000).orElse(0),
            alarm.get("message", WatchReader::message).orElse(""));
    if (format != null) {
      warnOfUnreachable(alarm, rule, format);
    }
    return alarm.ok() ? rule : null;
  }

  /** Warns of each limit that no value of a whole number's type can pass, or come back from. */
  private static void warnOfUnreachable(Section alarm, AlarmRule rule, Format format) {
    if (!format.type().isNumber() || format.type().max().signum() == 0) {
      return;
    }
    Format.Scaling scaling = Objects.requireNonNullElse(format.scaling(), new Format.Scaling(1, 0));
    double one = scaling.apply(format.type().min().doubleValue());
    double other = scaling.apply(format.type().max().doubleValue());
    new TreeMap<>(rule.limits())
        .forEach(
            (limit, value) -> {
              int sign = limit.isUpper() ? 1 : -1;
              if (Math.max(sign * one, sign * other) <= sign * value) {
                alarm.warning(
                    limit.key(),
                    limit.key()
                        + " can never be raised, since no value of this type lies beyond it; move it");
              } else if (Math.min(sign * one, sign * other) > sign * value - rule.deadband()) {
                alarm.warning(
                    limit.key(),
                    limit.key()
                        + " can never clear, since no value of this type comes back far enough; move it, or lower the deadband");
              }
            });
  }

  private static Duration time(String text, Duration least) {
    Duration time = Literals.durationWithUnit(text);
    if (time.compareTo(least) < 0 || time.toMillis() > DAY_MILLIS) {
      throw new IllegalArgumentException("is out of range; use " + least.toMillis() + "ms to 24h");
    }
    return time.truncatedTo(ChronoUnit.MILLIS);
  }

  private static double notNegative(String text) {
    double value = Literals.number(text).doubleValue();
    if (value < 0) {
      throw new IllegalArgumentException(
          "is negative; give a distance in the tag's unit, like 0.5");
    }
    return value;
  }

  private static String message(String text) {
    if (text.length() > MAX_MESSAGE_CHARS) {
      throw new IllegalArgumentException(
          "is longer than " + MAX_MESSAGE_CHARS + " characters; shorten it");
    }
    return TagReader.prose(text);
  }
}
