package flnet.gateway.core.feed;

import flnet.gateway.core.wire.Area;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Finds the interests that a change concerns, at a cost that follows the change, not the total. */
final class InterestIndex<T extends Interest> {
  /**
   * An interest in more words than this is not indexed by word, since it is cheaper to call its
   * {@link Interest#mayDiffer} at each change.
   */
  private static final int MAX_FILED_WORDS = 16;

  /** For each word of each area, the interests whose span starts there; null for none. */
  private final Map<Area, List<@Nullable List<T>>> starting = new EnumMap<>(Area.class);

  /** For each word of each area, the interests whose span covers it but starts earlier. */
  private final Map<Area, List<@Nullable List<T>>> continuing = new EnumMap<>(Area.class);

  private final List<T> asked = new ArrayList<>();

  void add(T interest) {
    forEachListOf(interest, list -> list.add(interest));
  }

  /** Forgets these interests. Each list is walked once, however many of them it holds. */
  void remove(Collection<T> interests) {
    Set<T> gone = Collections.newSetFromMap(new IdentityHashMap<>(interests.size()));
    gone.addAll(interests);
    Set<List<T>> lists = Collections.newSetFromMap(new IdentityHashMap<>());
    interests.forEach(interest -> forEachListOf(interest, lists::add));
    lists.forEach(list -> list.removeIf(gone::contains));
  }

  /** Passes each interest that may have changed to the action, once. */
  void forEachConcerned(Delta delta, Consumer<? super T> action) {
    starting.forEach(
        (area, starts) -> {
          BitSet changed = delta.words(area);
          List<@Nullable List<T>> continues = continuing.get(area);
          for (int word = changed.nextSetBit(0); word >= 0; word = changed.nextSetBit(word + 1)) {
            List<T> first = starts.get(word);
            if (first != null) {
              first.forEach(action);
            }
            List<T> later = continues == null ? null : continues.get(word);
            if (later != null) {
              nameIfFirstChange(later, changed, word, action);
            }
          }
        });
    for (T interest : asked) {
      if (interest.mayDiffer(delta)) {
        action.accept(interest);
      }
    }
  }

  private void nameIfFirstChange(
      List<T> interests, BitSet changed, int word, Consumer<? super T> action) {
    for (T interest : interests) {
      if (changed.nextSetBit(Objects.requireNonNull(interest.span()).word()) == word) {
        action.accept(interest);
      }
    }
  }

  /** Passes each list in which an interest belongs to the action, and makes any that is missing. */
  private void forEachListOf(T interest, Consumer<List<T>> action) {
    Span span = interest.span();
    if (span == null || span.sizeWords() > MAX_FILED_WORDS) {
      action.accept(asked);
      return;
    }
    for (int i = 0; i < span.sizeWords(); i++) {
      List<@Nullable List<T>> words =
          (i == 0 ? starting : continuing)
              .computeIfAbsent(
                  span.area(),
                  area -> new ArrayList<>(Collections.nCopies(area.sizeWords(), null)));
      List<T> list = words.get(span.word() + i);
      if (list == null) {
        list = new ArrayList<>(1);
        words.set(span.word() + i, list);
      }
      action.accept(list);
    }
  }
}
