package flnet.gateway.app.web;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.LongSupplier;

/** The refresh cycle of the last two minutes, one point a second. Any thread may call it. */
final class CycleHistory {
  static final int SECONDS = 120;

  /** What was sampled in one second. */
  record Point(int ageSeconds, double minMillis, double meanMillis, double maxMillis) {}

  private record Second(long number, DoubleSummaryStatistics millis) {}

  private final LongSupplier clockSeconds;
  private final Deque<Second> seconds = new ArrayDeque<>();

  CycleHistory(LongSupplier clockSeconds) {
    this.clockSeconds = clockSeconds;
  }

  /** Takes a sample, unless it is the 0 of a cycle that has not been measured yet. */
  synchronized void add(double millis) {
    if (millis <= 0) {
      return;
    }
    long now = clockSeconds.getAsLong();
    if (seconds.isEmpty() || seconds.getLast().number() != now) {
      seconds.addLast(new Second(now, new DoubleSummaryStatistics()));
      seconds.removeIf(second -> now - second.number() > SECONDS);
    }
    seconds.getLast().millis().accept(millis);
  }

  /** Returns the points, oldest first. A second in which the ring was not heard has none. */
  synchronized List<Point> points() {
    long now = clockSeconds.getAsLong();
    return seconds.stream()
        .filter(second -> now - second.number() <= SECONDS)
        .map(
            second ->
                new Point(
                    (int) (now - second.number()),
                    second.millis().getMin(),
                    second.millis().getAverage(),
                    second.millis().getMax()))
        .toList();
  }
}
