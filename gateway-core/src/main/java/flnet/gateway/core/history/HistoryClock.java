package flnet.gateway.core.history;

import flnet.gateway.core.tag.timeline.Timeline;
import java.time.Duration;

/**
 * Turns times of day into the history's times, which never go back. They are the same until the
 * clock is set back. The history's time then runs on at a tenth of the speed until the clock has
 * caught up, so the samples keep their order, and a trend keeps its shape.
 */
final class HistoryClock {
  private static final int SLOWDOWN = 10;

  /**
   * A smaller step is not told from rounding. The recorder keeps the order across one by itself.
   */
  private static final int LEAST_STEP_MILLIS = 20;

  /** At the time of day {@code millis}, the history's time was at least {@code micros}. */
  private record Anchor(long millis, long micros) {
    long microsAt(long timeOfDay) {
      return Math.max(1000 * timeOfDay, micros + 1000 * Math.max(0, timeOfDay - millis) / SLOWDOWN);
    }
  }

  private final Timeline time;
  private volatile Anchor anchor;
  private Anchor before;
  private long epochMillis;
  private long steadyMillis;

  HistoryClock(Timeline time) {
    this.time = time;
    epochMillis = time.epochMillis();
    steadyMillis = time.nowMillis();
    anchor = new Anchor(Long.MAX_VALUE / 2, 0);
    before = anchor;
  }

  /**
   * Reads the clock, and returns the history's present time. Call it after taking entries, and
   * before asking for their times.
   */
  long tick() {
    // Reading the steady clock on both sides keeps a pause between the readings from looking like a
    // step.
    long passedMillis = time.nowMillis() - steadyMillis;
    long expectedMillis = epochMillis + passedMillis;
    epochMillis = time.epochMillis();
    steadyMillis = time.nowMillis();
    if (epochMillis < expectedMillis - LEAST_STEP_MILLIS) {
      before = anchor;
      anchor = new Anchor(epochMillis - passedMillis, before.microsAt(expectedMillis) + 1);
    }
    return anchor.microsAt(epochMillis);
  }

  /** Has all times from now on come after this one, at which an earlier recording ended. */
  void continueAfter(long micros) {
    if (tick() <= micros) {
      anchor = new Anchor(epochMillis, micros + 1);
      before = anchor;
    }
  }

  /**
   * Returns the history's time for a time of day. One that still lies ahead of the clock is from
   * before its last step.
   */
  long microsAt(long timeOfDay) {
    return (timeOfDay > epochMillis + LEAST_STEP_MILLIS ? before : anchor).microsAt(timeOfDay);
  }

  /** Returns the history's present time. Any thread may call it. */
  long nowMicros() {
    return anchor.microsAt(time.epochMillis());
  }

  /** Returns by how much the history's time was ahead of the clock at the last tick. */
  Duration lead() {
    return Duration.ofMillis(anchor.microsAt(epochMillis) / 1000 - epochMillis);
  }
}
