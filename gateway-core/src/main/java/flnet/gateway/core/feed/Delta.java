package flnet.gateway.core.feed;

import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.wire.Area;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.Map;

/** What changed from one snapshot of a network to a later one. */
public final class Delta {
  private final Snapshot earlier;
  private final Snapshot now;
  private final Map<Area, BitSet> words = new EnumMap<>(Area.class);

  Delta(Snapshot earlier, Snapshot now) {
    this.earlier = earlier;
    this.now = now;
  }

  public Snapshot earlier() {
    return earlier;
  }

  public Snapshot now() {
    return now;
  }

  /** Whether the value, the owner, the quality or the time of any of these words has changed. */
  public boolean touches(Span span) {
    int next = words(span.area()).nextSetBit(span.word());
    return next >= 0 && next < span.word() + span.sizeWords();
  }

  /**
   * Returns the addresses of all words in an area that have changed, as {@link #touches} means it.
   */
  BitSet words(Area area) {
    return words.computeIfAbsent(area, key -> now.touchedWords(earlier, key));
  }
}
