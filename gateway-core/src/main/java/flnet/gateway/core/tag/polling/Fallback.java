package flnet.gateway.core.tag.polling;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds out what is wrong when a read of several tags fails without an error code. Some devices
 * ignore a read whose size is not exactly that of one item, answer it with too few bytes, or call
 * it not implemented. But the node may also be at fault, or the failure may have been a passing
 * one.
 *
 * <p>So the first tag is read alone. If it fails and the second does too, the node is at fault.
 * Once one is answered, the rest are read together, and only if that fails again is each read by
 * itself.
 */
final class Fallback {
  private static final int TRIALS = 2;

  private final ReadBlock whole;
  private final Deque<ReadBlock> untried;
  private final List<ReadBlock> tried = new ArrayList<>();
  private boolean nodeAnswers;
  private boolean mayMergeRest;

  /**
   * Starts the trials for a block that failed. Callers alternate {@code fromTheEnd}, so that two
   * bad tags at one end cannot hide the good ones for ever.
   */
  Fallback(ReadBlock whole, boolean fromTheEnd) {
    this.whole = whole;
    untried = new ArrayDeque<>();
    whole.singles().forEach(fromTheEnd ? untried::addFirst : untried::addLast);
    mayMergeRest = !whole.wasKeptApart();
  }

  /** Returns how many reads may still be to come. */
  int remaining() {
    return untried.size();
  }

  @Nullable ReadBlock next(long nowMillis) {
    if (nodeAnswers && mayMergeRest && untried.size() > 1) {
      mayMergeRest = false;
      return ReadBlock.apartFromLower(untriedTags(), nowMillis);
    }
    ReadBlock single = untried.poll();
    if (single != null) {
      tried.add(single);
    }
    return single;
  }

  /**
   * Notes that the rest of the tags failed together too. Each is then read by itself, now and for
   * the next ten minutes.
   */
  void restFailed(long nowMillis) {
    whole.keepApart(nowMillis);
  }

  /**
   * Takes the outcome of a read. Once two trials have failed and none was answered, it returns the
   * untried tags, which are to fail in the same way; otherwise it returns none.
   */
  List<PolledTag> learn(ReadBlock read, boolean answered, long nowMillis) {
    if (read.isMerged()) {
      untried.clear();
    } else if (answered && !nodeAnswers) {
      nodeAnswers = true;
      (mayMergeRest && untried.size() > 1 ? tried : List.of(whole))
          .forEach(block -> block.keepApart(nowMillis));
    }
    if (nodeAnswers || tried.size() < TRIALS) {
      return List.of();
    }
    List<PolledTag> rest = untriedTags();
    untried.clear();
    return rest;
  }

  private List<PolledTag> untriedTags() {
    return untried.stream().flatMap(single -> single.tags().stream()).toList();
  }
}
