package flnet.gateway.core.history;

import flnet.gateway.core.feed.JournalEntry;
import flnet.gateway.core.log.RepeatLimit;
import flnet.gateway.core.tag.timeline.Timeline;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes the journals and the events to the history, a step at a time, and copes with the disk.
 * While the file cannot be written, the journals are closed, so that time is a gap like any other
 * at which the gateway was down.
 */
final class Recorder {
  static final int STEP_MILLIS = 250;
  static final int RETRY_MILLIS = 5000;

  /** With no news, a commit this often says that the gateway still runs. */
  private static final int ALIVE_MILLIS = 750;

  private static final int SYNC_MILLIS = 5000;
  private static final int EVENTS_PER_STEP = 10_000;

  /** A disk that damages more files than this in one run gets no further one. */
  private static final int MAX_SET_ASIDE = 3;

  /**
   * A stopped recording resumes only with this much more room than it stopped at, so that it does
   * not come and go.
   */
  private static final double ROOM_TO_RESUME = 1.5;

  private static final Duration WORRYING_LEAD = Duration.ofMinutes(1);
  private static final Logger LOG = LoggerFactory.getLogger(Recorder.class);

  /**
   * One network's journal of the tags that have a history.
   *
   * @param take gives the entries that wait
   * @param pause drops them, and has the next entries begin with the tags and their values
   */
  record Source(String network, Supplier<List<JournalEntry>> take, Runnable pause) {}

  /** What the recorder needs of its surroundings. */
  interface Host {
    /** Returns {@link HistoryFolder#room}. */
    double room();

    /** Does some work while no reader has the file open. */
    void withoutReaders(Runnable work);

    /** Is told once of each new problem, in words for the user. */
    void fault(String text);
  }

  private final HistoryFolder folder;
  private final HistorySettings settings;
  private final List<Source> sources;
  private final Timeline time;
  private final Host host;
  private final HistoryClock clock;
  private final EventQueue events = new EventQueue();
  private final RepeatLimit overflows = new RepeatLimit(1);
  private @Nullable Store store;
  private List<TagRecorder> recorders = List.of();
  private long retryAtMillis = Long.MIN_VALUE;
  private long committedAtMillis;
  private long syncedAtMillis;
  private int setAside;
  private volatile @Nullable HistoryException seenByReader;
  private volatile @Nullable String stoppage;
  private volatile @Nullable String clockProblem;
  private volatile @Nullable String damage;

  Recorder(
      HistoryFolder folder,
      HistorySettings settings,
      List<Source> sources,
      Timeline time,
      Host host) {
    this.folder = folder;
    this.settings = settings;
    this.sources = sources;
    this.time = time;
    this.host = host;
    clock = new HistoryClock(time);
  }

  /** Queues an event. Any thread may call it, as it may the next three methods. */
  void record(String network, long millis, byte[] data) {
    events.add(new EventQueue.Waiting(network, millis, data));
  }

  long nowMicros() {
    return clock.nowMicros();
  }

  /** Has the next step set the file aside. */
  void foundDamage(HistoryException cause) {
    seenByReader = cause;
  }

  Optional<String> problem() {
    return Stream.of(stoppage, clockProblem, damage).filter(Objects::nonNull).findFirst();
  }

  /**
   * Records what has come since the last step, or if the recording has stopped, tries now and then
   * to resume it.
   */
  void step() {
    if (time.nowMillis() < retryAtMillis) {
      return;
    }
    try {
      HistoryException found = seenByReader;
      if (found != null) {
        throw found;
      }
      if (store != null && Files.notExists(folder.file())) {
        throw HistoryException.failure("it has been removed");
      }
      Store open = store == null ? open() : store;
      boolean hasRoom = host.room() >= (stoppage == null ? 1 : ROOM_TO_RESUME);
      if (hasRoom || stoppage == null) {
        write(open, hasRoom);
      } else {
        // Only the expiry runs, which may make room.
        open.commit(clock.tick(), false);
      }
      if (!hasRoom) {
        throw HistoryException.failure("the disk is nearly full");
      }
      if (stoppage != null) {
        stoppage = null;
        LOG.info("The history is being recorded again");
      }
    } catch (HistoryException e) {
      stop(e);
    } catch (RuntimeException e) {
      // The entries that were taken are lost, so the history must get its gap.
      LOG.debug("The recorder failed", e);
      stop(HistoryException.failure(e.toString()));
    }
  }

  /** Records what is left, and marks the end. */
  void close() {
    try {
      if (store != null) {
        write(store, false);
      }
    } catch (HistoryException e) {
      LOG.warn("The last samples could not be stored in {} ({})", folder.file(), e.getMessage());
    }
    release();
  }

  private Store open() {
    folder.create();
    Store opened = Store.open(folder.file(), settings);
    store = opened;
    clock.continueAfter(opened.aliveMicros());
    recorders =
        sources.stream().map(source -> new TagRecorder(source.network(), opened, clock)).toList();
    return opened;
  }

  private void write(Store open, boolean goesOn) {
    List<List<JournalEntry>> taken = sources.stream().map(source -> source.take().get()).toList();
    List<EventQueue.Waiting> waiting = events.peek(goesOn ? EVENTS_PER_STEP : Integer.MAX_VALUE);
    long nowMicros = clock.tick();
    for (int i = 0; i < taken.size(); i++) {
      recorders.get(i).take(taken.get(i), nowMicros);
    }
    waiting.forEach(
        event -> open.addEvent(clock.microsAt(event.millis()), event.network(), event.data()));
    long now = time.nowMillis();
    if (open.hasNews() || !goesOn || now - committedAtMillis >= ALIVE_MILLIS) {
      open.commit(nowMicros, goesOn);
      committedAtMillis = now;
    }
    int lostEvents = events.remove(waiting.size());
    if (now - syncedAtMillis >= SYNC_MILLIS) {
      open.sync();
      syncedAtMillis = now;
    }
    if (lostEvents > 0) {
      overflowed(
          "The event history lacks some events, which came while the disk could not take them.");
    }
    if (taken.stream().flatMap(List::stream).anyMatch(JournalEntry.Gap.class::isInstance)) {
      overflowed(
          "The history has a gap, because the changes came faster than they could be stored. Record fewer tags, give them a history-deadband, or use a faster disk.");
    }
    watchClock();
  }

  private void overflowed(String text) {
    if (overflows.judge(text, TimeUnit.MILLISECONDS.toNanos(time.nowMillis())).passes()) {
      host.fault(text);
    }
  }

  private void watchClock() {
    Duration lead = clock.lead();
    if (lead.isZero()) {
      clockProblem = null;
    } else if (clockProblem == null && lead.compareTo(WORRYING_LEAD) > 0) {
      String text =
          "The clock was set back by "
              + lead.toSeconds()
              + " s, so the history's times are too late until it has caught up."
              + " If its earlier times were far in the future, stop the gateway and move "
              + folder.path()
              + " away.";
      clockProblem = text;
      host.fault(text);
    }
  }

  private void stop(HistoryException cause) {
    release();
    try {
      if (cause.isDamage() && setAside < MAX_SET_ASIDE) {
        host.withoutReaders(() -> setAside(cause));
        return;
      }
      stopFor(cause);
    } catch (HistoryException stuck) {
      stopFor(stuck);
    }
  }

  private void setAside(HistoryException cause) {
    String text =
        "The history could not be used, because "
            + cause.getMessage()
            + ". The file is now "
            + folder.setAside()
            + ", and a new one has been begun.";
    setAside++;
    seenByReader = null;
    damage = text;
    host.fault(text);
  }

  private void stopFor(HistoryException cause) {
    String text =
        "Cannot record the history in "
            + folder.file()
            + " ("
            + cause.getMessage()
            + (cause.isDamage()
                ? "). It has been damaged again and again; check the disk, and restart the gateway."
                : "). The ring and live values go on, and the recording resumes by itself once the file can be written.");
    if (stoppage == null) {
      host.fault(text);
    }
    stoppage = text;
    retryAtMillis = time.nowMillis() + RETRY_MILLIS;
  }

  private void release() {
    sources.forEach(source -> source.pause().run());
    recorders = List.of();
    if (store != null) {
      store.close();
      store = null;
    }
  }
}
