package flnet.gateway.core.feed;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * Every change of some tags, in order, waiting for one consumer. The journal has a bound. A
 * consumer that falls further behind loses changes, finds a {@link JournalEntry.Gap} in their
 * place, and holds up nobody. Any thread may call it.
 */
public final class Journal implements AutoCloseable {
  private final CompletableFuture<Void> closed = new CompletableFuture<>();
  private List<JournalEntry> entries = new ArrayList<>();
  private long weight;

  Journal() {}

  /**
   * Takes all entries that wait, the oldest first. The changes of one turn are never divided
   * between two calls.
   *
   * @param patience how long to wait for an entry if there is none
   * @return an empty list if none came in that time, or at once after {@link #close}
   */
  public synchronized List<JournalEntry> take(Duration patience) throws InterruptedException {
    long leftNanos = TimeUnit.NANOSECONDS.convert(patience);
    while (entries.isEmpty() && leftNanos > 0 && !closed.isDone()) {
      long before = System.nanoTime();
      TimeUnit.NANOSECONDS.timedWait(this, leftNanos);
      leftNanos -= System.nanoTime() - before;
    }
    return takeNow();
  }

  /** Takes all entries that wait, as {@link #take} does, and does not wait for any. */
  synchronized List<JournalEntry> takeNow() {
    List<JournalEntry> taken = entries;
    entries = new ArrayList<>();
    weight = 0;
    return taken;
  }

  /** Whether the journal has been closed, by its consumer or together with its tag service. */
  public boolean isClosed() {
    return closed.isDone();
  }

  /** Stops the recording and the polls of message tags. What waits can still be taken. */
  @Override
  public void close() {
    closed.complete(null);
    synchronized (this) {
      notifyAll();
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The actions only let go of things.
  void onClose(Runnable action) {
    closed.thenRun(action);
  }

  /** Returns how much of the journal's bound the waiting entries take up, counted in values. */
  synchronized long weight() {
    return weight;
  }

  synchronized void add(List<? extends JournalEntry> more, long moreWeight) {
    entries.addAll(more);
    weight += moreWeight;
    notifyAll();
  }
}
