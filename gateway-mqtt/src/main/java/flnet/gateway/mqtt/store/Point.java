package flnet.gateway.mqtt.store;

import flnet.gateway.core.Internal;
import flnet.gateway.core.tag.Reading;
import flnet.gateway.core.tag.Tag;
import org.jspecify.annotations.Nullable;

/** One published tag. It outlasts a reload for as long as its path and its type stay the same. */
@Internal
public final class Point {
  private final Device device;
  private final String name;
  private final ValueType type;
  private Tag tag;

  /** The latest value that has become due. */
  Change current;

  /** A later value, which waits for the end of the interval; null if there is none. */
  @Nullable Reading held;

  /** Whether the point is in its device's list of those that may hold a value. */
  boolean listed;

  /** The time by the steady clock from which another value may become due. */
  long freeAtMillis = Long.MIN_VALUE;

  /** Whether {@link #current} waits to go out live. */
  boolean queued;

  boolean hadValue;

  /** Whether a reload has removed the tag or changed its type. */
  boolean retired;

  private long liveMillis;

  Point(Device device, Tag tag, long nowMillis) {
    this.device = device;
    this.tag = tag;
    name = tag.pathText();
    type = ValueType.of(tag.format());
    current = new Change(this, null, Statuses.WAITING, nowMillis, 0, false);
  }

  public Device device() {
    return device;
  }

  /** Returns the tag's path in its network, such as {@code Press/Force}. */
  public String name() {
    return name;
  }

  public Tag tag() {
    return tag;
  }

  public ValueType type() {
    return type;
  }

  public boolean isArray() {
    return tag.format().isArray();
  }

  public Change current() {
    return current;
  }

  /**
   * Returns the time with which a value goes out live: its own, unless an earlier value went out
   * with a later one.
   */
  public long liveTime(long millis) {
    liveMillis = Math.max(liveMillis, millis);
    return liveMillis;
  }

  /** Notes the time of a birth, which is the present one even if the clock has been set back. */
  void born(long millis) {
    liveMillis = millis;
  }

  /** Takes the tag's form after a reload, or returns false if earlier values would not fit it. */
  boolean becomes(Tag next) {
    boolean fits =
        ValueType.of(next.format()) == type && next.format().count() == tag.format().count();
    if (fits) {
      tag = next;
    }
    return fits;
  }
}
