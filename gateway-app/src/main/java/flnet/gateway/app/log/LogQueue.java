package flnet.gateway.app.log;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.Appender;
import ch.qos.logback.core.AsyncAppenderBase;
import java.util.concurrent.atomic.AtomicLong;

/** Hands records to a thread of its own. When full it drops them, and later says how many. */
final class LogQueue extends AsyncAppenderBase<ILoggingEvent> {
  static final int CAPACITY = 4096;
  private static final int MAX_FLUSH_MILLIS = 500;

  private final AtomicLong lost = new AtomicLong();

  LogQueue() {
    setQueueSize(CAPACITY);
    setNeverBlock(true);
    setMaxFlushTime(MAX_FLUSH_MILLIS);
  }

  /** Starts the thread, which gives each record to the output. */
  void startWith(Appender<ILoggingEvent> output) {
    setContext(output.getContext());
    setName(output.getName());
    addAppender(output);
    start();
  }

  @Override
  protected void append(ILoggingEvent event) {
    if (getRemainingCapacity() < 2) {
      lost.incrementAndGet();
      return;
    }
    long count = lost.getAndSet(0);
    if (count > 0) {
      super.append(Notice.of(count + " lines were lost here: they came faster than they went out"));
    }
    super.append(event);
  }

  @Override
  protected void preprocess(ILoggingEvent event) {
    event.prepareForDeferredProcessing();
  }
}
