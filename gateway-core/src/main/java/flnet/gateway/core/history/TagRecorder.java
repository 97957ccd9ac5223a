package flnet.gateway.core.history;

import flnet.gateway.core.feed.JournalEntry;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Reading;
import flnet.gateway.core.tag.Tag;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Turns the journal of one network into samples, for as long as one {@link Store} is open. */
final class TagRecorder {
  /** A tag that is being recorded, and its last sample that was. */
  private static final class Recorded {
    private final Store.Tail tail;
    private @Nullable Sample last;

    Recorded(Store.Tail tail) {
      this.tail = tail;
    }
  }

  private final String network;
  private final Store store;
  private final HistoryClock clock;
  private Map<List<String>, Recorded> byPath = Map.of();

  /**
   * The time of the last turn. The turns come in order, so no later one gets an earlier time, even
   * if the clock says so.
   */
  private long turnMicros;

  /** The time of day that the last turn had. */
  private long turnMillis;

  TagRecorder(String network, Store store, HistoryClock clock) {
    this.network = network;
    this.store = store;
    this.clock = clock;
  }

  void take(List<JournalEntry> entries, long nowMicros) {
    for (JournalEntry entry : entries) {
      if (entry instanceof JournalEntry.Value change) {
        add(change.tag(), change.reading());
      } else if (entry instanceof JournalEntry.Gap gap) {
        long micros = ofTurn(gap.sinceMillis(), null);
        byPath.values().forEach(recorded -> end(recorded, micros));
      } else {
        follow(((JournalEntry.Tags) entry).tags(), nowMicros);
      }
    }
  }

  private void follow(List<Tag> tags, long nowMicros) {
    Map<List<String>, Recorded> before = new HashMap<>(byPath);
    byPath = new HashMap<>();
    for (Tag tag : tags) {
      Recorded known = before.remove(tag.path());
      byPath.put(
          tag.path(),
          known != null ? known : new Recorded(store.tail(History.pathOf(network, tag))));
    }
    before.values().forEach(recorded -> end(recorded, nowMicros));
  }

  private void add(Tag tag, Reading reading) {
    Recorded recorded = Objects.requireNonNull(byPath.get(tag.path()));
    long millis = reading.timestampMillis();
    Sample last = recorded.last;
    Sample sample =
        Sample.of(
            tag,
            reading,
            tag.address() instanceof Address.Cyclic
                ? ofTurn(millis, last)
                : clock.microsAt(millis));
    if (last == null
        || last.quality() != sample.quality()
        || last.type() != sample.type()
        || Objects.requireNonNull(tag.history()).hasMoved(last.value(), sample.value())) {
      recorded.last = sample;
      store.add(recorded.tail, sample);
    }
  }

  private void end(Recorded recorded, long micros) {
    recorded.last = null;
    store.add(recorded.tail, Sample.gap(micros));
  }

  /**
   * Returns the time of a change. It is of a new turn if its time of day is new, or if its tag has
   * changed at this time already.
   */
  private long ofTurn(long millis, @Nullable Sample last) {
    if (millis != turnMillis || (last != null && last.micros() >= turnMicros)) {
      turnMillis = millis;
      turnMicros = Math.max(turnMicros + 1, clock.microsAt(millis));
    }
    return turnMicros;
  }
}
