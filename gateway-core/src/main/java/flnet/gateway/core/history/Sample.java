package flnet.gateway.core.history;

import flnet.gateway.core.Internal;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Reading;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagType;
import org.jspecify.annotations.Nullable;

/**
 * One entry of a tag's history. It holds until the next one.
 *
 * @param micros since the epoch. Each sample of a tag is later than the one before it.
 * @param quality null for a gap: nothing was recorded from here until the next sample
 * @param type the type that the value had when it was recorded, which for a scaled tag is FLOAT64;
 *     null with no value
 * @param value as in a {@link flnet.gateway.core.tag.Reading}
 */
@Internal
public record Sample(
    long micros, @Nullable Quality quality, @Nullable TagType type, @Nullable Object value) {
  public static Sample gap(long micros) {
    return new Sample(micros, null, null, null);
  }

  static Sample of(Tag tag, Reading reading, long micros) {
    Format format = tag.format();
    TagType type = format.scaling() == null ? format.type() : TagType.FLOAT64;
    return new Sample(
        micros, reading.quality(), reading.value() == null ? null : type, reading.value());
  }

  public boolean isGap() {
    return quality == null;
  }

  /**
   * Returns the value for arithmetic, with a bool as 0 or 1. It is NaN for a text, an array or no
   * value.
   */
  public double number() {
    if (value instanceof Boolean on) {
      return on ? 1 : 0;
    }
    return value instanceof Number number ? number.doubleValue() : Double.NaN;
  }

  public Sample at(long otherMicros) {
    return new Sample(otherMicros, quality, type, value);
  }
}
