package flnet.gateway.opcua.space;

import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.wire.Area;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.Map;

/** What changed from one snapshot to a later one. */
final class Delta {
  private final Snapshot earlier;
  private final Snapshot now;
  private final Map<Area, BitSet> words = new EnumMap<>(Area.class);

  Delta(Snapshot earlier, Snapshot now) {
    this.earlier = earlier;
    this.now = now;
  }

  Snapshot earlier() {
    return earlier;
  }

  Snapshot now() {
    return now;
  }

  /** The words whose value, owner, quality or time changed. */
  BitSet words(Area area) {
    return words.computeIfAbsent(area, key -> now.touchedWords(earlier, key));
  }

  boolean touches(Variable.Span span) {
    int next = words(span.area()).nextSetBit(span.word());
    return next >= 0 && next < span.word() + span.sizeWords();
  }
}
