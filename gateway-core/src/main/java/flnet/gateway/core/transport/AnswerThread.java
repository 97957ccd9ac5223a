package flnet.gateway.core.transport;

import flnet.gateway.core.EventSink;
import flnet.gateway.core.NetworkEvent;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jctools.queues.MpscUnboundedArrayQueue;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Completes futures and delivers events, so that no caller's code runs on the ring thread. Answers
 * are bounded by the requests that may be under way, and events by {@link #MAX_EVENTS}.
 */
final class AnswerThread implements EventSink {
  static final int MAX_EVENTS = 2048;

  private static final Logger LOG = LoggerFactory.getLogger(AnswerThread.class);

  private final Queue<Runnable> tasks = new MpscUnboundedArrayQueue<>(256);
  private final List<Consumer<NetworkEvent>> listeners = new CopyOnWriteArrayList<>();
  private final AtomicInteger waitingEvents = new AtomicInteger();
  private final AtomicInteger lostEvents = new AtomicInteger();
  private final Thread thread;
  private volatile Runnable afterOffered = () -> {};
  private volatile boolean asleep;
  private volatile boolean closed;

  AnswerThread(String name) {
    thread = new Thread(this::run, name);
    thread.setDaemon(true);
  }

  void start() {
    thread.start();
  }

  void listen(Consumer<NetworkEvent> listener) {
    listeners.add(listener);
  }

  /** Sets what runs once the listeners have had an event that came through {@link #offer}. */
  void afterEachOffered(Runnable action) {
    afterOffered = action;
  }

  /**
   * Gives the listeners an event that is not the node's own. The caller bounds how many of those it
   * makes.
   */
  void announce(NetworkEvent event) {
    add(() -> tell(event));
    wake();
  }

  /** Queues a task, which may not run until the next {@link #wake}. */
  void add(Runnable task) {
    tasks.add(task);
  }

  @Override
  public boolean offer(NetworkEvent event) {
    // Messages may fill only half the room, which leaves the rest to other events. The sender of a
    // one-to-one message that is refused here sends it again; a broadcast is lost.
    boolean message = event instanceof NetworkEvent.MessageReceived;
    if (waitingEvents.get() >= (message ? MAX_EVENTS / 2 : MAX_EVENTS)) {
      lostEvents.incrementAndGet();
      return false;
    }
    waitingEvents.incrementAndGet();
    add(() -> deliver(event));
    return true;
  }

  void wake() {
    if (asleep && !tasks.isEmpty()) {
      asleep = false;
      LockSupport.unpark(thread);
    }
  }

  /** Stops the thread after the tasks that are queued, and waits at most this long for that. */
  void close(long millis) throws InterruptedException {
    closed = true;
    LockSupport.unpark(thread);
    if (Thread.currentThread() != thread) {
      thread.join(millis);
    }
  }

  private void run() {
    while (true) {
      boolean last = closed;
      for (Runnable task = tasks.poll(); task != null; task = tasks.poll()) {
        task.run();
      }
      if (last) {
        return;
      }
      asleep = true;
      if (tasks.isEmpty()) {
        LockSupport.park();
      }
    }
  }

  private void deliver(NetworkEvent event) {
    tell(event);
    afterOffered.run();
    int lost = waitingEvents.decrementAndGet() == 0 ? lostEvents.getAndSet(0) : 0;
    if (lost > 0) {
      tell(
          new NetworkEvent.Fault(
              NetworkEvent.Fault.Kind.EVENTS_LOST,
              lost + " events or messages came faster than they were taken, and were turned away"));
    }
  }

  private void tell(NetworkEvent event) {
    for (Consumer<NetworkEvent> listener : listeners) {
      try {
        listener.accept(event);
      } catch (RuntimeException e) {
        LOG.error("A listener failed on the event: {}", event.text(), e);
      }
    }
  }
}
