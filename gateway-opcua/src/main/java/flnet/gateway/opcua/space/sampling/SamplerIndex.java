package flnet.gateway.opcua.space.sampling;

import flnet.gateway.core.wire.Area;
import flnet.gateway.opcua.space.model.Variable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.EnumMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Finds the samplers that a change concerns, at a cost that follows the change, not the total. */
final class SamplerIndex {
  /** A value on more words than this is cheaper to ask than to file under each. */
  private static final int MAX_FILED_WORDS = 16;

  private final Map<Area, List<@Nullable List<Sampler>>> byWord = new EnumMap<>(Area.class);
  private final List<Sampler> asked = new ArrayList<>();

  void add(Sampler sampler) {
    Variable.Span span = filedUnder(sampler);
    if (span == null) {
      asked.add(sampler);
      return;
    }
    List<@Nullable List<Sampler>> words = byWord.computeIfAbsent(span.area(), SamplerIndex::empty);
    for (int word = span.word(); word < span.word() + span.sizeWords(); word++) {
      List<Sampler> samplers = words.get(word);
      if (samplers == null) {
        samplers = new ArrayList<>(1);
        words.set(word, samplers);
      }
      samplers.add(sampler);
    }
  }

  /** Forgets these samplers, which have been closed. Each list is walked once. */
  void remove(List<Sampler> closed) {
    Set<List<Sampler>> lists = Collections.newSetFromMap(new IdentityHashMap<>());
    lists.add(asked);
    for (Sampler sampler : closed) {
      Variable.Span span = filedUnder(sampler);
      List<@Nullable List<Sampler>> words = span == null ? null : byWord.get(span.area());
      if (span != null && words != null) {
        words.subList(span.word(), span.word() + span.sizeWords()).stream()
            .filter(Objects::nonNull)
            .forEach(lists::add);
      }
    }
    lists.forEach(samplers -> samplers.removeIf(Sampler::closed));
  }

  /** A sampler comes once for each of its words that changed. */
  void forEachConcerned(Delta delta, Consumer<Sampler> action) {
    byWord.forEach(
        (area, words) -> {
          BitSet changed = delta.words(area);
          for (int word = changed.nextSetBit(0); word >= 0; word = changed.nextSetBit(word + 1)) {
            List<Sampler> samplers = words.get(word);
            if (samplers != null) {
              samplers.forEach(action);
            }
          }
        });
    for (Sampler sampler : asked) {
      if (sampler.variable().mayDiffer(delta, sampler.range())) {
        action.accept(sampler);
      }
    }
  }

  private static Variable.@Nullable Span filedUnder(Sampler sampler) {
    Variable.Span span = sampler.variable().span();
    return span != null && span.sizeWords() <= MAX_FILED_WORDS ? span : null;
  }

  private static List<@Nullable List<Sampler>> empty(Area area) {
    return new ArrayList<>(Collections.nCopies(area.sizeWords(), null));
  }
}
