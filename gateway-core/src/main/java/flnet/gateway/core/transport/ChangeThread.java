package flnet.gateway.core.transport;

import flnet.gateway.core.NodeClock;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.ring.RingNode;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Hands snapshots to the listeners. While they are busy, changes merge. */
final class ChangeThread {
  private static final Logger LOG = LoggerFactory.getLogger(ChangeThread.class);

  /** The least time between two snapshots. On a busy ring it spares the ring thread the wake-up. */
  private static final long REST_NANOS = 2 * NodeClock.NANOS_PER_MILLI;

  /** Counters and times change without notice, and so does a ring that falls silent. */
  private static final long TICK_NANOS = 90 * NodeClock.NANOS_PER_MILLI;

  private final RingNode node;
  private final List<Network.ChangeListener> listeners = new CopyOnWriteArrayList<>();
  private final Thread thread;
  private volatile long seenVersion;
  private volatile boolean asleep;
  private volatile boolean closed;
  private Snapshot earlier;

  ChangeThread(String name, RingNode node) {
    this.node = node;
    earlier = node.snapshot();
    thread = new Thread(this::run, name);
    thread.setDaemon(true);
  }

  synchronized void listen(Network.ChangeListener listener) {
    listeners.add(listener);
    if (listeners.size() == 1 && !closed) {
      thread.start();
    }
  }

  void wake() {
    if (asleep && node.version() != seenVersion) {
      asleep = false;
      LockSupport.unpark(thread);
    }
  }

  /** Delivers the last state, waiting for at most this long. */
  void close(long millis) throws InterruptedException {
    closed = true;
    LockSupport.unpark(thread);
    if (Thread.currentThread() != thread) {
      thread.join(millis);
    }
  }

  private void run() {
    while (!closed) {
      deliver();
      LockSupport.parkNanos(REST_NANOS);
      asleep = true;
      if (node.version() == seenVersion && !closed) {
        LockSupport.parkNanos(TICK_NANOS);
      }
      asleep = false;
    }
    deliver();
  }

  private void deliver() {
    seenVersion = node.version();
    Snapshot now = node.snapshot();
    for (Network.ChangeListener listener : listeners) {
      try {
        listener.changed(earlier, now);
      } catch (RuntimeException e) {
        LOG.error("A listener failed on a change", e);
      }
    }
    earlier = now;
  }
}
