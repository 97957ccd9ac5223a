package flnet.gateway.core.tag.output;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.FlnetException.Reason;
import flnet.gateway.core.Internal;
import flnet.gateway.core.file.DamagedException;
import flnet.gateway.core.file.RecordFile;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagException;
import flnet.gateway.core.tag.TagMap;
import flnet.gateway.core.tag.output.RetainFile.Entry;
import flnet.gateway.core.tag.output.Turns.Item;
import flnet.gateway.core.tag.polling.FailureLog;
import flnet.gateway.core.tag.timeline.Timeline;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends this node's words, and keeps the retained ones on disk.
 *
 * <p>A retained write is staged on disk, then sent, then committed by a rename, and only then
 * answered. So a full disk is found before anything goes out, and a write that the ring refuses
 * leaves nothing to undo.
 */
@Internal
public final class CyclicWriter {
  /** How many requests may wait for the disk. */
  static final int MAX_WAITING = 256;

  /** How long a request may wait for the disk before it is sent, and again after. */
  static final int DISK_MILLIS = 5000;

  private static final Logger LOG = LoggerFactory.getLogger(CyclicWriter.class);

  private final Reverts ring;
  private final OutputMemory memory;
  private final RecordFile<Entry> file;
  private final Executor disk;
  private final Timeline time;
  private final Semaphore places = new Semaphore(MAX_WAITING);
  private volatile @Nullable String damage;
  private volatile @Nullable String diskProblem;

  /**
   * Makes a writer. The {@code disk} executor must run one task at a time, and its tasks may block.
   */
  public CyclicWriter(
      OutputRing ring, NodeSettings node, RetainFile file, Executor disk, Timeline time) {
    this.memory = new OutputMemory(node);
    this.ring = new Reverts(ring, memory, node, time);
    this.file = file.records();
    this.disk = disk;
    this.time = time;
  }

  /** Loads the retained values, and returns the words that the first turn is to carry. */
  public List<CyclicWrite> start(TagMap tags) throws IOException {
    List<Entry> stored = load();
    List<CyclicWrite> first = memory.start(tags, stored);
    ring.follow(tags);
    Set<List<String>> dropped = identities(stored);
    dropped.removeAll(identities(memory.entriesAfter(List.of())));
    if (!dropped.isEmpty()) {
      LOG.warn(
          "{}: dropped the retained values of {} tags that were removed or changed",
          file.path(),
          dropped.size());
      save();
    }
    return first;
  }

  /** Follows a reload of the tag map, and returns the words that the reload sets. */
  public List<CyclicWrite> replace(TagMap before, TagMap after) {
    List<CyclicWrite> words = memory.replace(before, after);
    ring.follow(after);
    disk.execute(this::save);
    return words;
  }

  /** Returns the retained tags that have no stored value, and so hold their initial one. */
  public List<Tag> unstored() {
    return memory.unstored();
  }

  public Optional<String> problem() {
    return Optional.ofNullable(diskProblem).or(() -> Optional.ofNullable(damage));
  }

  public void write(Turns request) {
    List<List<Item>> turns = request.inOrder();
    if (turns.stream().flatMap(List::stream).noneMatch(item -> memory.retains(item.words()))) {
      turns.forEach(this::sendAndAnswer);
    } else {
      turns.forEach(this::queueForDisk);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback takes both outcomes.
  private void sendAndAnswer(List<Item> items) {
    ring.write(wordsOf(items))
        .whenComplete(
            (done, failure) -> {
              if (failure == null) {
                memory.wentOut(wordsOf(items));
                items.forEach(item -> item.result().complete(null));
              } else {
                fail(items, FailureLog.causeOf(failure));
              }
            });
  }

  private void queueForDisk(List<Item> items) {
    if (!places.tryAcquire()) {
      fail(items, new FlnetException(Reason.QUEUE_FULL, "Too many writes wait for the disk"));
      return;
    }
    // The timer and the disk thread race to take the items. If the timer wins, they expire and are
    // never sent.
    AtomicReference<@Nullable List<Item>> untaken = new AtomicReference<>(items);
    time.schedule(() -> expire(untaken.getAndSet(null)), DISK_MILLIS);
    disk.execute(
        () -> {
          try {
            if (untaken.get() != null) {
              TagException notStored = stage(items);
              if (untaken.getAndSet(null) != null) {
                sendStaged(items, notStored);
              }
            }
          } finally {
            places.release();
          }
        });
  }

  private static void expire(@Nullable List<Item> items) {
    if (items != null) {
      fail(items, new FlnetException(Reason.EXPIRED, "The write waited too long for the disk"));
    }
  }

  /** Stages the retained values on disk. Returns null if that worked, and otherwise the failure. */
  private @Nullable TagException stage(List<Item> items) {
    try {
      file.stage(memory.entriesAfter(wordsOf(items)));
      return null;
    } catch (IOException e) {
      return new TagException(TagException.Reason.NOT_STORED, report(e));
    }
  }

  private void sendStaged(List<Item> items, @Nullable TagException notStored) {
    if (notStored != null) {
      Map<Boolean, List<Item>> byRetain =
          items.stream().collect(Collectors.partitioningBy(item -> memory.retains(item.words())));
      fail(byRetain.getOrDefault(true, List.of()), notStored);
      List<Item> others = byRetain.getOrDefault(false, List.of());
      if (!others.isEmpty()) {
        sendAndAnswer(others);
      }
      return;
    }
    try {
      ring.write(wordsOf(items)).join();
    } catch (CompletionException e) {
      fail(items, FailureLog.causeOf(e));
      return;
    }
    memory.wentOut(wordsOf(items));
    List<CompletableFuture<Void>> retained = new ArrayList<>();
    for (Item item : items) {
      if (memory.retains(item.words())) {
        retained.add(item.result());
      } else {
        item.result().complete(null);
      }
    }
    commit(retained);
  }

  private void commit(List<CompletableFuture<Void>> results) {
    FlnetException unsure =
        new FlnetException(Reason.NO_ANSWER, "The value went out, but may not survive a restart");
    Runnable giveUp = () -> results.forEach(result -> result.completeExceptionally(unsure));
    time.schedule(giveUp, DISK_MILLIS);
    try {
      file.commit();
      diskProblem = null;
      results.forEach(result -> result.complete(null));
    } catch (IOException e) {
      report(e);
      giveUp.run();
    }
  }

  private List<Entry> load() throws IOException {
    try {
      try {
        return file.load();
      } catch (DamagedException e) {
        damage =
            String.format(
                "The retained values could not be used, because %s. The file is now %s. Retained"
                    + " tags start from their initial values; write them again.",
                e.getMessage(), RecordFile.setAside(file.path()));
        LOG.error(damage);
        return List.of();
      }
    } catch (IOException e) {
      throw new IOException(
          "Cannot read the retained values in " + file.path() + " (" + RecordFile.why(e) + ")", e);
    }
  }

  private void save() {
    List<Entry> entries = memory.entriesAfter(List.of());
    try {
      if (!entries.isEmpty() || Files.exists(file.path())) {
        file.stage(entries);
        file.commit();
      }
    } catch (IOException e) {
      report(e);
    }
  }

  /** Returns the text for a disk problem, and logs it unless it is the same as the last. */
  private String report(IOException cause) {
    String text =
        String.format(
            "Cannot store retained values in %s (%s). Writes to retained tags fail until the disk"
                + " has room and can be written to.",
            file.path(), RecordFile.why(cause));
    if (!text.equals(diskProblem)) {
      LOG.error(text);
    }
    diskProblem = text;
    return text;
  }

  private static Set<List<String>> identities(List<Entry> entries) {
    return entries.stream()
        .map(entry -> List.of(entry.path(), entry.layout()))
        .collect(Collectors.toCollection(HashSet::new));
  }

  private static List<CyclicWrite> wordsOf(List<Item> items) {
    return items.stream().map(Item::words).toList();
  }

  private static void fail(List<Item> items, RuntimeException cause) {
    items.forEach(item -> item.result().completeExceptionally(cause));
  }
}
