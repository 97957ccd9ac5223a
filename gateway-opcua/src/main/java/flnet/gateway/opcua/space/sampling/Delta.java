package flnet.gateway.opcua.space.sampling;

import flnet.gateway.core.Internal;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.wire.Area;
import flnet.gateway.opcua.space.model.Variable;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.Map;

/** What changed from one snapshot to a later one. */
@Internal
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

  /** The words whose value, owner, quality or time changed. */
  BitSet words(Area area) {
    return words.computeIfAbsent(area, key -> now.touchedWords(earlier, key));
  }

  public boolean touches(Variable.Span span) {
    int next = words(span.area()).nextSetBit(span.word());
    return next >= 0 && next < span.word() + span.sizeWords();
  }
}
