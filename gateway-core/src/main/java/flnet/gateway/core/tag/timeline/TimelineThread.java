package flnet.gateway.core.tag.timeline;

import flnet.gateway.core.Internal;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A timeline on a real thread, which starts on first use. Once it is closed, it drops new tasks.
 */
@Internal
public final class TimelineThread implements Timeline, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(TimelineThread.class);

  private final ScheduledThreadPoolExecutor executor;

  public TimelineThread(String name) {
    executor =
        new ScheduledThreadPoolExecutor(
            1,
            task -> {
              Thread thread = new Thread(task, name);
              thread.setDaemon(true);
              return thread;
            },
            new ThreadPoolExecutor.DiscardPolicy());
    executor.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
  }

  @Override
  public long nowMillis() {
    return TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
  }

  @Override
  public long epochMillis() {
    return System.currentTimeMillis();
  }

  @Override
  public void execute(Runnable task) {
    schedule(task, 0);
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // The task reports its own failure.
  public void schedule(Runnable task, long delayMillis) {
    executor.schedule(() -> run(task), delayMillis, TimeUnit.MILLISECONDS);
  }

  /** Gives the tasks that are due a second to finish. */
  @Override
  public void close() {
    executor.shutdown();
    try {
      executor.awaitTermination(1, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static void run(Runnable task) {
    try {
      task.run();
    } catch (RuntimeException e) {
      LOG.error("Unexpected failure on {}", Thread.currentThread().getName(), e);
    }
  }
}
