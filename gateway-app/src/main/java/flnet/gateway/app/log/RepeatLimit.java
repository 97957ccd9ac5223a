package flnet.gateway.app.log;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.UnsynchronizedAppenderBase;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/**
 * Passes on at most {@value #PER_WINDOW} like records a minute. Ours are alike if their text is the
 * same; a library's, if they come from one logger. The core limits its own, and never waits here.
 */
final class RepeatLimit extends UnsynchronizedAppenderBase<ILoggingEvent> {
  static final int PER_WINDOW = 10;
  private static final long WINDOW_NANOS = TimeUnit.MINUTES.toNanos(1);
  private static final int MAX_KINDS = 512;

  private record Window(long startNanos, long count) {}

  private final Consumer<ILoggingEvent> next;
  private final LongSupplier nanoClock;
  private final Map<String, Window> windows = new LinkedHashMap<>(16, 0.75f, true);

  RepeatLimit(Consumer<ILoggingEvent> next, LongSupplier nanoClock) {
    this.next = next;
    this.nanoClock = nanoClock;
  }

  @Override
  protected void append(ILoggingEvent event) {
    String logger = event.getLoggerName();
    if (logger.startsWith("flnet.gateway.core.")) {
      next.accept(event);
    } else {
      limit(logger.startsWith("flnet.") ? event.getFormattedMessage() : logger, event);
    }
  }

  private synchronized void limit(String kind, ILoggingEvent event) {
    long now = nanoClock.getAsLong();
    Window last = windows.getOrDefault(kind, new Window(now, 0));
    boolean over = now - last.startNanos() >= WINDOW_NANOS;
    Window window = over ? new Window(now, 1) : new Window(last.startNanos(), last.count() + 1);
    windows.put(kind, window);
    if (windows.size() > MAX_KINDS) {
      windows.remove(windows.keySet().iterator().next());
    }

    if (over && last.count() > PER_WINDOW) {
      next.accept(Notice.of(last.count() - PER_WINDOW + " lines like the next were left out"));
    }
    if (window.count() <= PER_WINDOW) {
      next.accept(event);
    } else if (window.count() == PER_WINDOW + 1) {
      next.accept(Notice.of("Leaving out repeats for up to a minute: " + kind));
    }
  }
}
