package flnet.gateway.core.transport;

import flnet.gateway.core.NodeClock;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;

/** Runs a task after each change to a node's tables. While the task is busy, changes merge. */
final class ChangeThread {
  /**
   * The usual least time between two runs. On a busy ring the thread is then seldom asleep, which
   * spares the ring thread the work of waking it.
   */
  static final long REST_NANOS = 2 * NodeClock.NANOS_PER_MILLI;

  /**
   * The longest sleep between two runs, since counters, times and silence change without a wake-up.
   */
  private static final long TICK_NANOS = 90 * NodeClock.NANOS_PER_MILLI;

  private final long restNanos;
  private final LongSupplier version;
  private final Runnable task;
  private final Thread thread;
  private volatile long seenVersion;
  private volatile boolean asleep;
  private volatile boolean closed;

  ChangeThread(String name, long restNanos, LongSupplier version, Runnable task) {
    this.restNanos = restNanos;
    this.version = version;
    this.task = task;
    thread = new Thread(this::run, name);
    thread.setDaemon(true);
  }

  /** Starts the thread, unless it has been started or closed. */
  synchronized void start() {
    if (thread.getState() == Thread.State.NEW && !closed) {
      thread.start();
    }
  }

  void wake() {
    if (asleep && version.getAsLong() != seenVersion) {
      asleep = false;
      LockSupport.unpark(thread);
    }
  }

  /** Runs the task once more for the last state, waiting for at most this long. */
  void close(long millis) throws InterruptedException {
    closed = true;
    LockSupport.unpark(thread);
    if (Thread.currentThread() != thread) {
      thread.join(millis);
    }
  }

  private void run() {
    while (!closed) {
      seenVersion = version.getAsLong();
      task.run();
      LockSupport.parkNanos(restNanos);
      asleep = true;
      if (version.getAsLong() == seenVersion && !closed) {
        LockSupport.parkNanos(TICK_NANOS);
      }
      asleep = false;
    }
    task.run();
  }
}
