package flnet.gateway.core.history;

import flnet.gateway.core.Internal;
import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.feed.OnDemandJournal;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import flnet.gateway.core.tag.TagService;
import flnet.gateway.core.tag.timeline.TimelineThread;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * The running gateway's history. It starts to record once a tag has a history or an alarm. Any
 * thread may call it.
 */
@Internal
public final class History implements AutoCloseable {
  /** The name of the file in the history's folder. */
  public static final String FILE = "history.db";

  /**
   * How many changes of one network may wait for the disk. That is 6 s at 50,000 a second, and some
   * 30 MB.
   */
  private static final int JOURNAL_CAPACITY = 300_000;

  private static final int MAX_READERS = 4;
  private static final int READER_PATIENCE_SECONDS = 10;
  private static final int CLOSE_SECONDS = 3;

  private final HistorySettings settings;
  private final HistoryFolder folder;
  private final List<TagService> networks;
  private final TimelineThread thread = new TimelineThread("flnet-history");
  private final Semaphore readers = new Semaphore(MAX_READERS, true);
  private final CompletableFuture<Recorder> recorder = new CompletableFuture<>();
  private volatile boolean closed;

  /** Touches nothing until {@link #start}. */
  public History(HistorySettings settings, Path folder, List<TagService> networks) {
    this.settings = settings;
    this.folder = new HistoryFolder(folder);
    this.networks = List.copyOf(networks);
  }

  /** Returns a history that is never on, for a server that has none. */
  public static History none() {
    return new History(HistorySettings.DEFAULTS, Path.of(""), List.of());
  }

  /** Returns the path under which a tag is recorded, such as {@code line1/Tags/Press/Force}. */
  public static String pathOf(String network, Tag tag) {
    return network + "/Tags/" + tag.pathText();
  }

  /**
   * Begins to record, now or at the reload that first asks for it. It does not wait for the disk,
   * and cannot fail.
   */
  public void start() {
    for (TagService service : networks) {
      service.onReplace(change -> startFor(change.after()));
      startFor(service.tags());
    }
  }

  /** Returns whether events are recorded, and the tags that ask for it. Once true, it stays so. */
  public boolean isOn() {
    return recorder.isDone();
  }

  /** Runs an action as soon as {@link #isOn} is true. */
  @SuppressWarnings("FutureReturnValueIgnored") // The actions only set a value.
  public void whenOn(Runnable action) {
    recorder.thenRun(action);
  }

  /**
   * Queues an event for the history, if that is on. It does not wait.
   *
   * @param network empty for an event of the gateway as a whole
   * @param data gives the event in a form of the caller's, which is then a part of the stored
   *     format
   */
  public void record(String network, long millis, Supplier<byte[]> data) {
    if (isOn()) {
      recorder.join().record(network, millis, data.get());
    }
  }

  /** Returns the history's present time, which is the clock's unless that was set back. */
  public long nowMicros() {
    return isOn() ? recorder.join().nowMicros() : 1000 * thread.epochMillis();
  }

  /**
   * Reads the history. The reading must bound its own work.
   *
   * @throws HistoryException if the file cannot be read, or four other readings leave no place for
   *     10 s
   */
  public <T> T read(Function<Archive, T> reading) {
    acquire(1);
    try (Archive archive = new Archive(folder.path(), nowMicros())) {
      return reading.apply(archive);
    } catch (HistoryException e) {
      if (e.isDamage() && isOn()) {
        recorder.join().foundDamage(e);
      }
      throw HistoryException.failure("Cannot read the history (" + e.getMessage() + ")");
    } finally {
      readers.release();
    }
  }

  /** Returns what an engineer should know about the recording, or empty. */
  public Optional<String> problem() {
    return isOn() ? recorder.join().problem() : Optional.empty();
  }

  /** Stores what is left, and waits up to 4 s for that. */
  @Override
  public synchronized void close() {
    if (isOn() && !closed) {
      closed = true;
      CompletableFuture.runAsync(recorder.join()::close, thread)
          .completeOnTimeout(null, CLOSE_SECONDS, TimeUnit.SECONDS)
          .join();
    }
    closed = true;
    thread.close();
  }

  private synchronized void startFor(TagMap tags) {
    if (closed
        || isOn()
        || !(settings.alwaysOn()
            || tags.tags().stream()
                .anyMatch(tag -> tag.history() != null || tag.alarm() != null))) {
      return;
    }
    List<Recorder.Source> sources = networks.stream().map(this::open).toList();

    recorder.complete(new Recorder(folder, settings, sources, thread, new Surroundings()));
    thread.execute(this::step);
  }

  private Recorder.Source open(TagService service) {
    OnDemandJournal journal =
        new OnDemandJournal(service, tag -> tag.history() != null, JOURNAL_CAPACITY);
    // A first take only opens the journal, which then fills while SQLite is loaded.
    thread.execute(journal::take);
    return new Recorder.Source(service.network().settings().name(), journal::take, journal::close);
  }

  private void step() {
    if (!closed) {
      thread.schedule(this::step, Recorder.STEP_MILLIS);
      recorder.join().step();
    }
  }

  private void acquire(int places) {
    try {
      if (!readers.tryAcquire(places, READER_PATIENCE_SECONDS, TimeUnit.SECONDS)) {
        throw HistoryException.failure("Too many clients are reading the history; try again");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw HistoryException.failure("The gateway is stopping");
    }
  }

  private final class Surroundings implements Recorder.Host {
    @Override
    public double room() {
      return folder.room();
    }

    @Override
    public void withoutReaders(Runnable work) {
      acquire(MAX_READERS);
      try {
        work.run();
      } finally {
        readers.release(MAX_READERS);
      }
    }

    @Override
    public void fault(String text) {
      networks.forEach(
          service ->
              service
                  .network()
                  .report(new NetworkEvent.Fault(NetworkEvent.Fault.Kind.HISTORY, text)));
    }
  }
}
