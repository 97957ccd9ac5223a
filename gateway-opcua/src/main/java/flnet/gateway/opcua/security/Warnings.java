package flnet.gateway.opcua.security;

import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Warnings that clients can cause at will: each at most once a minute, and 60 a minute in all. */
public final class Warnings {
  private static final long WINDOW_NANOS = TimeUnit.MINUTES.toNanos(1);
  private static final int MAX_PER_WINDOW = 60;

  private final Logger log;
  private final Set<String> said = new HashSet<>();
  private long windowStartNanos = System.nanoTime();

  public Warnings(Class<?> source) {
    log = LoggerFactory.getLogger(source);
  }

  public void warn(String message) {
    if (isDue(message)) {
      log.warn("{}", message);
    }
  }

  private synchronized boolean isDue(String message) {
    if (System.nanoTime() - windowStartNanos > WINDOW_NANOS) {
      windowStartNanos = System.nanoTime();
      said.clear();
    }
    return said.size() < MAX_PER_WINDOW && said.add(message);
  }
}
