package flnet.gateway.mqtt.store;

import flnet.gateway.core.Internal;
import flnet.gateway.core.tag.timeline.Timeline;
import java.time.Duration;

/** Lets something happen at most once in a period. */
@Internal
public final class Pace {
  private final Timeline time;
  private final long periodMillis;
  private long nextMillis = Long.MIN_VALUE;

  public Pace(Timeline time, Duration period) {
    this.time = time;
    periodMillis = period.toMillis();
  }

  /** Returns whether it may happen now, and if so begins the next period. */
  public boolean take() {
    long now = time.nowMillis();
    if (now < nextMillis) {
      return false;
    }
    nextMillis = now + periodMillis;
    return true;
  }
}
