package flnet.gateway.app.log;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.LoggingEvent;
import java.time.Instant;
import java.util.Map;

/**
 * Makes the log's warnings about itself, such as lost lines. They go straight to an appender, since
 * logging them would recurse.
 */
final class Notice {
  private Notice() {}

  static ILoggingEvent of(String text) {
    LoggingEvent event = new LoggingEvent();
    event.setLoggerName(Notice.class.getName());
    event.setLevel(Level.WARN);
    event.setInstant(Instant.now());
    event.setMessage(text);
    event.setMDCPropertyMap(Map.of());
    return event;
  }
}
