package flnet.gateway.core.tag;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads the tags of a failed block one by one, when the failure does not say whether the block or
 * the node is at fault. Some devices ignore a read that has not an item's exact size, answer it
 * with too few bytes, or call it not implemented. If the first two tags fail alone as well, the
 * node is at fault, and the rest are not tried.
 */
final class Fallback {
  private static final int TRIALS = 2;

  private final ReadBlock whole;
  private final Deque<ReadBlock> untried;
  private int failures;
  private boolean nodeAnswers;

  /** {@code attempt} moves the first trials along, so that two bad tags cannot hide good ones. */
  Fallback(ReadBlock whole, int attempt) {
    this.whole = whole;
    List<ReadBlock> singles = new ArrayList<>(whole.singles());
    Collections.rotate(singles, -TRIALS * (attempt % singles.size()));
    untried = new ArrayDeque<>(singles);
  }

  @Nullable ReadBlock next() {
    return untried.poll();
  }

  /** Takes the outcome of a tag's own read, and returns the tags that are to share its failure. */
  List<PolledTag> learn(boolean answered, long nowMillis) {
    if (answered && !nodeAnswers) {
      nodeAnswers = true;
      whole.keepApart(nowMillis);
    }
    if (nodeAnswers || ++failures < TRIALS) {
      return List.of();
    }
    List<PolledTag> rest = untried.stream().flatMap(single -> single.tags().stream()).toList();
    untried.clear();
    return rest;
  }
}
