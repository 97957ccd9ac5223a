package flnet.gateway.core.transport;

import flnet.gateway.core.NodeClock;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.memory.TurnJournal;
import flnet.gateway.core.memory.TurnReplay;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Shows every turn to a network's listeners, on a thread of its own. The node records turns only
 * while there is a listener.
 */
final class TurnThread implements TurnReplay.Listener {
  /** A request to record is repeated after this long, since a full journal can lose its answer. */
  private static final long ASK_AGAIN_NANOS = 1000 * NodeClock.NANOS_PER_MILLI;

  private static final Logger LOG = LoggerFactory.getLogger(TurnThread.class);

  private final Station station;
  private final TurnReplay replay;
  private final ChangeThread thread;
  private final List<TurnReplay.Listener> listeners = new CopyOnWriteArrayList<>();
  private final AtomicLong listenerChanges = new AtomicLong();

  /** Whether the node was last asked to record, or to stop. */
  private boolean asked;

  private long askedAtNanos;

  TurnThread(String name, Station station) {
    this.station = station;
    TurnJournal journal = station.journal();
    replay = new TurnReplay(journal);
    thread =
        new ChangeThread(
            name,
            ChangeThread.REST_NANOS,
            () -> journal.version() + listenerChanges.get(),
            this::run);
  }

  void add(TurnReplay.Listener listener) {
    listeners.add(listener);
    listenerChanges.incrementAndGet();
    thread.start();
    thread.wake();
  }

  void remove(TurnReplay.Listener listener) {
    listeners.remove(listener);
  }

  void wake() {
    thread.wake();
  }

  /** Stops the thread once it has played the remaining turns, and waits at most this long. */
  void close(long millis) throws InterruptedException {
    thread.close(millis);
  }

  @Override
  public void turn(Snapshot now, long untilMillis) {
    tell(listener -> listener.turn(now, untilMillis));
  }

  @Override
  public void lost(long sinceMillis) {
    askedAtNanos -= ASK_AGAIN_NANOS;
    tell(listener -> listener.lost(sinceMillis));
  }

  private void run() {
    replay.play(station.snapshot(), this);
    boolean wanted = !listeners.isEmpty();
    long now = System.nanoTime();
    if (wanted != asked
        || (wanted && !replay.isRecording() && now - askedAtNanos > ASK_AGAIN_NANOS)) {
      asked = wanted;
      askedAtNanos = now;
      station.submit(new Station.RecordTurns(wanted), (response, failure) -> {});
    }
  }

  private void tell(Consumer<TurnReplay.Listener> news) {
    for (TurnReplay.Listener listener : listeners) {
      try {
        news.accept(listener);
      } catch (RuntimeException e) {
        LOG.error("A listener failed on a turn", e);
      }
    }
  }
}
