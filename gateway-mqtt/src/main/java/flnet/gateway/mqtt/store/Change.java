package flnet.gateway.mqtt.store;

import flnet.gateway.core.Internal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One value of a tag with its status, from the time that it is due until it can be forgotten. */
@Internal
public final class Change {
  /** This object, a boxed number and a place in a queue take about this much of the heap. */
  private static final int BYTES = 80;

  private static final int ELEMENT_BYTES = 24;
  private static final int TEXT_BYTES = 40;

  private final Point point;
  private final @Nullable Object value;
  private final String status;
  private final long millis;

  /** The order in which the changes of all networks came. */
  final long serial;

  /**
   * Whether a historian would miss it. That is false for a repeat, and for a status from before the
   * tag's first value.
   */
  final boolean isNews;

  /** When it last went to the broker, by the steady clock. */
  long sentAtMillis;

  Change(
      Point point,
      @Nullable Object value,
      String status,
      long millis,
      long serial,
      boolean isNews) {
    this.point = point;
    this.value = value;
    this.status = status;
    this.millis = millis;
    this.serial = serial;
    this.isNews = isNews;
  }

  public Point point() {
    return point;
  }

  /** Returns the value, which is null if the status is Bad. */
  public @Nullable Object value() {
    return value;
  }

  /** Returns the status by its name in OPC UA. */
  public String status() {
    return status;
  }

  /**
   * Returns the value's source time, or for a change of status alone the time at which that was
   * seen.
   */
  public long millis() {
    return millis;
  }

  /**
   * Returns an estimate of the memory that the change holds on to. It is never less than the value
   * takes in a Sparkplug payload.
   */
  public int bytes() {
    return BYTES + bytesOf(value);
  }

  private static int bytesOf(@Nullable Object value) {
    if (value instanceof List<?> elements) {
      return elements.stream().mapToInt(element -> ELEMENT_BYTES + bytesOf(element)).sum();
    }
    return value instanceof String text ? TEXT_BYTES + 3 * text.length() : 0;
  }
}
