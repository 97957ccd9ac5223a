package flnet.gateway.mqtt.store;

import flnet.gateway.core.Internal;
import flnet.gateway.core.tag.timeline.Timeline;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Counts the values that were dropped, and logs each gap with its start and its end. */
@Internal
public final class Losses {
  /** A gap has ended when values are delivered, and none has been dropped for this long. */
  private static final int QUIET_MILLIS = 1000;

  /**
   * A gap that follows another is logged no sooner than this, together with all others until then.
   */
  private static final int REPORT_MILLIS = 60_000;

  private static final Logger LOG = LoggerFactory.getLogger(Losses.class);

  private final Timeline time;
  private long total;
  private @Nullable Loss gap;
  private boolean overflowed;
  private long droppedAtMillis;
  private long quietUntilMillis = Long.MIN_VALUE;

  Losses(Timeline time) {
    this.time = time;
  }

  /** Returns how many values were dropped since the start. */
  public long total() {
    return total;
  }

  /** Returns a sentence for the user if the present gap is for lack of room, and otherwise null. */
  public @Nullable String problem() {
    return overflowed
        ? "The buffer has overflowed, so values were dropped. Raise mqtt.buffer or mqtt.interval."
        : null;
  }

  /** Logs the gap if it has ended. Call it only while values are being delivered. */
  public void reportIfEnded() {
    long now = time.nowMillis();
    if (gap != null && now - droppedAtMillis >= QUIET_MILLIS && now >= quietUntilMillis) {
      quietUntilMillis = now + REPORT_MILLIS;
      report();
    }
  }

  /** Logs the gap, if there is one. */
  public void report() {
    if (gap != null) {
      LOG.warn(
          "MQTT: Values were dropped, so consumers have a gap from {} to {}. Values in it: {}.",
          Instant.ofEpochMilli(gap.fromMillis),
          Instant.ofEpochMilli(gap.toMillis),
          gap.values);
      gap = null;
      overflowed = false;
    }
  }

  void overflow(Loss loss) {
    overflowed = true;
    add(loss);
  }

  void add(Loss loss) {
    total += loss.values;
    gap = gap == null ? loss : gap.add(loss.values, loss.fromMillis, loss.toMillis);
    droppedAtMillis = time.nowMillis();
  }
}
