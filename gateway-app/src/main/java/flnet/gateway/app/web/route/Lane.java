package flnet.gateway.app.web.route;

import com.google.common.util.concurrent.MoreExecutors;
import flnet.gateway.core.Internal;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.Locale;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Where a route runs. Each lane is bounded, and none holds up another. */
@Internal
public enum Lane {
  /** The listener's own thread, for what is answered from memory. */
  AT_ONCE(0, 0),
  /** For what waits for the ring or for a small file. */
  WAITING(32, 0),
  /** For looking that reads a small file, so that it can hold up no action. */
  READING(1, 128),
  /** For reading the history, which thus takes at most one of its readers' places, and one core. */
  TRENDS(1, 64),
  /** For reads by a message, so that a node which is slow to answer them holds up no write. */
  ASKING(16, 0),
  /** For passwords, which wait for their turn after failures. */
  PASSWORDS(16, 0),
  /** One at a time, for what takes much time or memory. */
  HEAVY(1, 8);

  private static final int IDLE_SECONDS = 10;

  private final int threads;
  private final int queued;

  Lane(int threads, int queued) {
    this.threads = threads;
    this.queued = queued;
  }

  /**
   * Makes the lane's executor, which has no thread while it has no work, and rejects what does not
   * fit.
   */
  ExecutorService open() {
    if (threads == 0) {
      return MoreExecutors.newDirectExecutorService();
    }
    ThreadPoolExecutor pool =
        new ThreadPoolExecutor(
            queued == 0 ? 0 : threads,
            threads,
            IDLE_SECONDS,
            TimeUnit.SECONDS,
            queued == 0 ? new SynchronousQueue<>() : new ArrayBlockingQueue<>(queued),
            new DefaultThreadFactory("page-" + name().toLowerCase(Locale.ROOT), true));
    pool.allowCoreThreadTimeOut(true);
    return pool;
  }
}
