package flnet.gateway.app.log;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.UnsynchronizedAppenderBase;
import flnet.gateway.core.log.RepeatLimit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/**
 * Passes on at most {@value #PER_WINDOW} like records a minute. The gateway's own records are alike
 * if their text is the same, and a library's if they come from one logger. The core limits its own
 * records, so they pass without taking a lock here.
 */
final class LimitedLog extends UnsynchronizedAppenderBase<ILoggingEvent> {
  static final int PER_WINDOW = 10;

  private final Consumer<ILoggingEvent> next;
  private final LongSupplier nanoClock;
  private final RepeatLimit limit = new RepeatLimit(PER_WINDOW);

  LimitedLog(Consumer<ILoggingEvent> next, LongSupplier nanoClock) {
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
    RepeatLimit.Verdict verdict = limit.judge(kind, nanoClock.getAsLong());
    if (verdict.leftOut() > 0) {
      next.accept(Notice.of(verdict.leftOut() + " lines like the next were left out"));
    }
    if (verdict.passes()) {
      next.accept(event);
    } else if (verdict.count() == PER_WINDOW + 1) {
      next.accept(Notice.of("Leaving out repeats for up to a minute: " + kind));
    }
  }
}
