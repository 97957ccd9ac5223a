package flnet.gateway.core.tag;

import flnet.gateway.core.Internal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;

/**
 * When a tag's alarm is raised. A bool's alarm has {@code when}, and a number's has limits.
 *
 * @param when the value of a bool that raises the alarm
 * @param limits the limits of a number, in the tag's own unit. A value must pass a limit, and not
 *     only reach it.
 * @param deadband how far a number must come back inside a limit before the limit no longer counts
 *     as passed
 * @param delayMillis how long the cause must last before the alarm is raised
 * @param severity 1 to 1000, or 0 for the default of each limit
 * @param message the text for the operator; empty for one that is made from the tag's name
 */
@Internal
public record AlarmRule(
    boolean when,
    Map<Limit, Double> limits,
    double deadband,
    int delayMillis,
    int severity,
    String message) {
  /** The limits of a number, from the lowest to the highest. */
  public enum Limit {
    LOW_LOW,
    LOW,
    HIGH,
    HIGH_HIGH;

    /** Returns the limit's key in a configuration file, such as {@code high-high}. */
    public String key() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public boolean isUpper() {
      return this == HIGH || this == HIGH_HIGH;
    }

    /** Returns whether this is the more severe of the two limits on its side. */
    public boolean isOuter() {
      return this == LOW_LOW || this == HIGH_HIGH;
    }
  }

  public AlarmRule {
    limits = Map.copyOf(limits);
  }

  void check(Format format) {
    if (format.isArray() || format.type() == TagType.STRING) {
      throw wrong(
          "An alarm is for one bool or one number; give the bit or the element a tag of its own");
    }
    if (format.type().isNumber() == limits.isEmpty()) {
      throw wrong(
          limits.isEmpty()
              ? "The alarm of a number needs a limit; add high, high-high, low or low-low"
              : "The alarm of a bool has no limits; write when = true, or change type");
    }
    List<Limit> given = limits.keySet().stream().sorted().toList();
    for (int i = 1; i < given.size(); i++) {
      Limit lower = given.get(i - 1);
      Limit upper = given.get(i);
      if (valueOf(lower) >= valueOf(upper)) {
        throw wrong(
            "The alarm's "
                + lower.key()
                + " must be less than its "
                + upper.key()
                + "; correct one");
      }
      if (lower.isUpper() != upper.isUpper() && deadband >= valueOf(upper) - valueOf(lower)) {
        throw wrong(
            "The alarm's deadband reaches from one limit to the other, so no value would clear it; make it smaller");
      }
    }
  }

  /** Returns the value of a limit that the rule has. */
  public double valueOf(Limit limit) {
    return Objects.requireNonNull(limits.get(limit));
  }

  private static TagKeyException wrong(String rule) {
    return new TagKeyException("alarm", rule);
  }
}
