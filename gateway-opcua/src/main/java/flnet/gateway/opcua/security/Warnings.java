package flnet.gateway.opcua.security;

import flnet.gateway.core.Internal;
import flnet.gateway.core.log.RepeatLimit;
import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Warnings that clients can cause at will: each at most once in a while, and 60 a minute in all.
 */
@Internal
public final class Warnings {
  /** The time between like warnings about something that a client retries until it is mended. */
  public static final Duration FOR_RETRIES = Duration.ofHours(1);

  private static final int PER_MINUTE_IN_ALL = 60;

  private final Logger log;
  private final RepeatLimit limit;

  /** Repeats a warning once a minute at most. */
  public Warnings(Class<?> source) {
    this(source, Duration.ofMinutes(1));
  }

  public Warnings(Class<?> source, Duration betweenRepeats) {
    log = LoggerFactory.getLogger(source);
    limit = new RepeatLimit(1, betweenRepeats, PER_MINUTE_IN_ALL);
  }

  public void warn(String message) {
    if (isDue(message, System.nanoTime())) {
      log.warn("{}", message);
    }
  }

  boolean isDue(String message, long nowNanos) {
    return limit.judge(message, nowNanos).passes();
  }
}
