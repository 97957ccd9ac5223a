package flnet.gateway.opcua.security;

import flnet.gateway.core.Internal;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Warnings that clients can cause at will: each at most once in a while, and 60 a minute in all.
 */
@Internal
public final class Warnings {
  /** The time between like warnings about something that a client retries until it is mended. */
  public static final Duration FOR_RETRIES = Duration.ofHours(1);

  private static final long WINDOW_NANOS = TimeUnit.MINUTES.toNanos(1);
  private static final int MAX_PER_WINDOW = 60;
  private static final int MAX_REMEMBERED = 500;

  private final Logger log;
  private final long repeatNanos;

  /** When each message was last logged, the oldest first. */
  private final Map<String, Long> saidAtNanos = new LinkedHashMap<>();

  private long windowStartNanos = System.nanoTime();
  private int saidInWindow;

  /** Repeats a warning once a minute at most. */
  public Warnings(Class<?> source) {
    this(source, Duration.ofNanos(WINDOW_NANOS));
  }

  public Warnings(Class<?> source, Duration betweenRepeats) {
    log = LoggerFactory.getLogger(source);
    repeatNanos = betweenRepeats.toNanos();
  }

  public void warn(String message) {
    if (isDue(message, System.nanoTime())) {
      log.warn("{}", message);
    }
  }

  synchronized boolean isDue(String message, long nowNanos) {
    if (nowNanos - windowStartNanos > WINDOW_NANOS) {
      windowStartNanos = nowNanos;
      saidInWindow = 0;
    }
    Long lastNanos = saidAtNanos.get(message);
    if (saidInWindow >= MAX_PER_WINDOW
        || (lastNanos != null && nowNanos - lastNanos <= repeatNanos)) {
      return false;
    }
    saidInWindow++;
    saidAtNanos.remove(message);
    saidAtNanos.put(message, nowNanos);
    if (saidAtNanos.size() > MAX_REMEMBERED) {
      saidAtNanos.remove(saidAtNanos.keySet().iterator().next());
    }
    return true;
  }
}
