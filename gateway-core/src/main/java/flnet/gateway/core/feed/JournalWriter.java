package flnet.gateway.core.feed;

import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.memory.TurnReplay;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Reading;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import flnet.gateway.core.tag.TagService;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Fills one {@link Journal}: with cyclic tags on the network's turn thread, and with message tags
 * on the polling thread. Neither thread ever waits for the consumer.
 */
final class JournalWriter implements TurnReplay.Listener {
  /** This much of a text counts against a journal's bound as one value does. */
  private static final int TEXT_BYTES_PER_VALUE = 16;

  /** This many tags in a list of tags count as one value does. */
  private static final int LISTED_TAGS_PER_VALUE = 16;

  /** A tag of the journal, with its last reading. */
  private static final class Followed implements Interest {
    private final Tag tag;
    private final int weight;
    private @Nullable Reading last;
    private TagService.@Nullable Watch poll;

    Followed(Tag tag) {
      this.tag = tag;
      Format format = tag.format();
      weight = format.elements() * (1 + format.lengthBytes() / TEXT_BYTES_PER_VALUE);
    }

    @Override
    public Tag tag() {
      return tag;
    }
  }

  private final Journal journal = new Journal();
  private final Supplier<TagMap> tagMap;
  private final BiFunction<Tag, Consumer<Reading>, TagService.Watch> watch;
  private final Predicate<Tag> chosen;
  private final int capacity;
  private final List<JournalEntry> batch = new ArrayList<>();
  private long batchWeight;

  private @Nullable TagMap map;
  private Map<Tag, Followed> followed = Map.of();
  private InterestIndex<Followed> index = new InterestIndex<>();

  /** The weight at which the journal is full: its capacity, plus one value of every tag. */
  private long bound;

  /** The state that the journal has reached. It is null before the first values and in a gap. */
  private @Nullable Snapshot written;

  /** The time of day up to which the turns have been played. */
  private long knownUntilMillis;

  private boolean closed;

  JournalWriter(
      Supplier<TagMap> tagMap,
      BiFunction<Tag, Consumer<Reading>, TagService.Watch> watch,
      Predicate<Tag> chosen,
      int capacity) {
    this.tagMap = tagMap;
    this.watch = watch;
    this.chosen = chosen;
    this.capacity = capacity;
    bound = capacity;
    journal.onClose(this::close);
  }

  Journal journal() {
    return journal;
  }

  @Override
  public synchronized void turn(Snapshot now, long untilMillis) {
    if (closed || (written == null && isFull())) {
      return;
    }
    knownUntilMillis = untilMillis;
    try {
      write(now);
    } catch (RuntimeException e) {
      // The consumer's choice of tags has failed, and would fail again in every turn.
      lost(untilMillis);
      journal.close();
      throw e;
    }
  }

  @SuppressWarnings("ReferenceEquality") // A state that comes again is the same object.
  private void write(Snapshot now) {
    Snapshot earlier = written;
    TagMap present = tagMap.get();
    boolean reloaded = present != map;
    if (earlier != null && earlier != now) {
      index.forEachConcerned(new Delta(earlier, now), tag -> addIfChanged(tag, now));
    }
    if (earlier != null && (reloaded || !batch.isEmpty()) && isFull()) {
      lost(knownUntilMillis);
      return;
    }
    Collection<Followed> added = reloaded ? follow(present) : List.of();
    (earlier == null ? followed.values() : added).forEach(tag -> addFirstValue(tag, now));
    written = now;
    flush();
  }

  @Override
  public synchronized void lost(long sinceMillis) {
    batch.clear();
    batchWeight = 0;
    if (written != null) {
      written = null;
      journal.add(List.of(new JournalEntry.Gap(sinceMillis)), 1);
    }
  }

  /** Takes up the chosen tags of a map, and gives those that were not followed before. */
  private List<Followed> follow(TagMap present) {
    List<Tag> tags = present.tags().stream().filter(chosen).toList();
    boolean same = map != null && tags.equals(List.copyOf(followed.keySet()));
    map = present;
    if (same) {
      return List.of();
    }
    Map<Tag, Followed> before = new HashMap<>(followed);
    List<Followed> added = new ArrayList<>();
    followed = new LinkedHashMap<>();
    index = new InterestIndex<>();
    bound = capacity;
    for (Tag tag : tags) {
      Followed one = before.remove(tag);
      if (one == null) {
        one = start(tag);
        added.add(one);
      }
      followed.put(tag, one);
      bound += one.weight;
      if (one.poll == null) {
        index.add(one);
      }
    }
    before.values().forEach(JournalWriter::stop);
    batch.add(new JournalEntry.Tags(tags));
    int listWeight = 1 + tags.size() / LISTED_TAGS_PER_VALUE;
    batchWeight += listWeight;
    bound += listWeight;
    return added;
  }

  private Followed start(Tag tag) {
    Followed one = new Followed(tag);
    if (tag.address() instanceof Address.Block) {
      one.poll = watch.apply(tag, reading -> polled(one, reading));
    }
    return one;
  }

  private static void stop(Followed tag) {
    if (tag.poll != null) {
      tag.poll.close();
      tag.poll = null;
    }
  }

  private synchronized void polled(Followed tag, Reading reading) {
    if (tag.poll == null) {
      return;
    }
    tag.last = reading;
    if (isFull()) {
      // Turns that wait to be played are lost too, and may be older than this reading.
      lost(Math.min(reading.timestampMillis(), knownUntilMillis));
    } else if (written != null) {
      add(tag, reading);
      flush();
    }
  }

  /** Adds a tag's first value. A message tag with no reading yet gets it when the reading comes. */
  private void addFirstValue(Followed tag, Snapshot now) {
    if (tag.poll == null) {
      add(tag, Reading.ofCyclic(tag.tag, now, knownUntilMillis));
    } else if (tag.last != null) {
      add(tag, tag.last.at(Math.max(tag.last.timestampMillis(), knownUntilMillis)));
    }
  }

  private void addIfChanged(Followed tag, Snapshot now) {
    Reading reading = Reading.ofCyclic(tag.tag, now, now.takenAtMillis());
    if (tag.last == null
        || tag.last.quality() != reading.quality()
        || !Objects.equals(tag.last.value(), reading.value())) {
      add(tag, reading);
    }
  }

  private void add(Followed tag, Reading reading) {
    tag.last = reading;
    batch.add(new JournalEntry.Value(tag.tag, reading));
    batchWeight += tag.weight;
  }

  private void flush() {
    if (!batch.isEmpty()) {
      journal.add(batch, batchWeight);
      batch.clear();
      batchWeight = 0;
    }
  }

  private boolean isFull() {
    return journal.weight() >= bound;
  }

  private synchronized void close() {
    closed = true;
    written = null;
    followed.values().forEach(JournalWriter::stop);
  }
}
