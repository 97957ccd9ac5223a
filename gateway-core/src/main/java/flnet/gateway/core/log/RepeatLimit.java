package flnet.gateway.core.log;

import flnet.gateway.core.Internal;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * Decides whether a line that can repeat is logged. A line's kind may pass a number of times in a
 * window that starts with its first line, and all kinds together may have a limit for each minute.
 * The caller supplies the time, and words any note about what is left out.
 */
@Internal
public final class RepeatLimit {
  /**
   * What to do with one line.
   *
   * @param count which line of its kind this is in its window, from 1; 0 if it was not counted
   * @param leftOut for the first line of a window, how many of its kind the last window left out
   * @param lastOfMinute it uses up the limit on all kinds together
   */
  public record Verdict(boolean passes, long count, long leftOut, boolean lastOfMinute) {}

  /** The number of kinds that are remembered. The one that was seen longest ago is forgotten. */
  static final int MAX_KINDS = 1024;

  private static final long MINUTE_NANOS = TimeUnit.MINUTES.toNanos(1);

  private record Window(long startNanos, long count) {}

  private final int perKind;
  private final long windowNanos;
  private final int perMinuteInAll;
  private final Map<Object, Window> windows = new LinkedHashMap<>(16, 0.75f, true);
  private Window minute = new Window(0, 0);

  /** Passes this many lines of each kind in a minute, however many kinds there are. */
  public RepeatLimit(int perKind) {
    this(perKind, Duration.ofMinutes(1), Integer.MAX_VALUE);
  }

  public RepeatLimit(int perKind, Duration window, int perMinuteInAll) {
    this.perKind = perKind;
    windowNanos = window.toNanos();
    this.perMinuteInAll = perMinuteInAll;
  }

  /** Counts a line. Lines are of one kind if their {@code kind} objects are equal. */
  public synchronized Verdict judge(Object kind, long nowNanos) {
    if (minute.count() == 0 || nowNanos - minute.startNanos() >= MINUTE_NANOS) {
      minute = new Window(nowNanos, 0);
    }
    if (minute.count() >= perMinuteInAll) {
      return new Verdict(false, 0, 0, false);
    }
    Window last = windows.getOrDefault(kind, new Window(nowNanos, 0));
    boolean over = nowNanos - last.startNanos() >= windowNanos;
    Window window =
        over ? new Window(nowNanos, 1) : new Window(last.startNanos(), last.count() + 1);
    windows.put(kind, window);
    if (windows.size() > MAX_KINDS) {
      windows.remove(windows.keySet().iterator().next());
    }
    boolean passes = window.count() <= perKind;
    if (passes) {
      minute = new Window(minute.startNanos(), minute.count() + 1);
    }
    long leftOut = over ? Math.max(0, last.count() - perKind) : 0;
    return new Verdict(passes, window.count(), leftOut, minute.count() == perMinuteInAll);
  }
}
