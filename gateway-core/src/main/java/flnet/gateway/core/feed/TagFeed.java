package flnet.gateway.core.feed;

import flnet.gateway.core.Internal;
import flnet.gateway.core.log.RepeatLimit;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.tag.Reading;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import flnet.gateway.core.tag.TagService;
import flnet.gateway.core.tag.timeline.Timeline;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tells consumers the value, quality and time of one network's tags as they change. A slow consumer
 * holds up neither the ring nor another consumer. {@link TagService#feed} gives it, and any thread
 * may call it.
 */
public final class TagFeed {
  private static final Logger LOG = LoggerFactory.getLogger(TagFeed.class);

  private final TagService service;
  private final Polls polls;
  private final RepeatLimit failures = new RepeatLimit(1);
  private final Map<Object, Runnable> wakeUps = new ConcurrentHashMap<>();
  private final Set<Journal> journals = ConcurrentHashMap.newKeySet();
  private final AtomicBoolean listening = new AtomicBoolean();
  private volatile boolean closed;

  @Internal
  public TagFeed(TagService service, Timeline polling) {
    this.service = service;
    polls = new Polls(service::watch, polling);
  }

  /**
   * Gives the latest reading of each tag, for a consumer that looks now and then. The cyclic ones
   * are all from one snapshot. It sends nothing and does not wait, so a message tag that nobody
   * polls is WAITING_FOR_DATA.
   */
  public List<Reading> read(List<Tag> tags) {
    Snapshot snapshot = service.network().snapshot();
    return tags.stream().map(tag -> service.read(tag, snapshot)).toList();
  }

  /**
   * Opens a view of the latest values, in which changes merge.
   *
   * @param wake is called within a few milliseconds of a change, and at least every 100 ms, on a
   *     thread of the network. It must not block: it should only ask the consumer's own thread to
   *     call {@link LatestValues#advance}.
   */
  public <T extends Interest> LatestValues<T> latest(Runnable wake) {
    Object key = new Object();
    Runnable guarded = () -> runAlone(wake);
    LatestValues<T> values = new LatestValues<>(service, polls, guarded, () -> wakeUps.remove(key));
    wakeUps.put(key, guarded);
    if (!listening.getAndSet(true)) {
      service.network().onChange((earlier, now) -> wakeUps.values().forEach(Runnable::run));
    }
    return values;
  }

  /**
   * Opens a journal of every turn's values. It gives each tag's first value within a few
   * milliseconds, and every change after that. Its message tags are polled while it is open.
   *
   * @param chosen picks the tags, now and after each reload. It runs on the network's turn thread,
   *     and must be quick. If it throws, the journal gets a gap and is closed.
   * @param capacity how many changes may wait for the consumer, 1 or more. An array counts once for
   *     each element, and a text once more for each 16 bytes. The journal also has room for one
   *     value of every tag, and takes the turn that fills it whole.
   */
  public Journal journal(Predicate<Tag> chosen, int capacity) {
    if (capacity < 1) {
      throw new IllegalArgumentException("A journal's capacity is 1 or more, not " + capacity);
    }
    JournalWriter writer = new JournalWriter(service::tags, polls::watch, chosen, capacity);
    Journal journal = writer.journal();
    journals.add(journal);
    journal.onClose(() -> journals.remove(journal));
    journal.onClose(service.network().onTurn(writer));
    if (closed) {
      journal.close();
    }
    return journal;
  }

  /** Closes the journals that are still open, so that no consumer waits for a stopped network. */
  @Internal
  public void close() {
    closed = true;
    journals.forEach(Journal::close);
  }

  /** Takes the new tags of a reload, after the service's own listeners have had them. */
  @Internal
  public void reloaded(TagMap tags) {
    polls.reloaded(tags);
  }

  /** Keeps one consumer's failure from the consumers that are woken after it. */
  private void runAlone(Runnable wake) {
    try {
      wake.run();
    } catch (RuntimeException e) {
      if (failures.judge(e.getClass(), System.nanoTime()).passes()) {
        LOG.error("A consumer of the tag feed could not be woken", e);
      }
    }
  }
}
