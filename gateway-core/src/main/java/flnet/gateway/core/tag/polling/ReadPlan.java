package flnet.gateway.core.tag.polling;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Decides which block of one node is read next. When both are due, fetches and polls alternate. */
final class ReadPlan {
  /**
   * How often the polled tags are grouped afresh, so that tags which were kept apart can be merged
   * again.
   */
  private static final int MERGE_MILLIS = 60_000;

  private final Set<PolledTag> watched = new LinkedHashSet<>();
  private final Set<PolledTag> wanted = new LinkedHashSet<>();
  private final Deque<ReadBlock> halves = new ArrayDeque<>();
  private final Queue<ReadBlock> fetches = new ArrayDeque<>();
  private final Queue<ReadBlock> polls =
      new PriorityQueue<>(Comparator.comparingLong(block -> block.dueAtMillis));
  private long mergeAtMillis = Long.MIN_VALUE;
  private boolean fetchedLast;
  private @Nullable Fallback fallback;
  private boolean fromTheEnd;

  Set<PolledTag> watched() {
    return watched;
  }

  /** Returns the tags that are to be read once, whatever their poll time. */
  Set<PolledTag> wanted() {
    return wanted;
  }

  void mergeAgain() {
    mergeAtMillis = Long.MIN_VALUE;
  }

  /** Reads the halves of a refused block before anything else. */
  void retry(List<ReadBlock> parts) {
    parts.forEach(halves::push);
  }

  /** Reads the tags of a failed block one by one, before any poll. */
  void fallBack(ReadBlock block) {
    fallback = new Fallback(block, fromTheEnd);
    fromTheEnd = !fromTheEnd;
  }

  /** Returns the fallback to which the last block from {@link #next} belongs, or null. */
  @Nullable Fallback fallback() {
    return fallback;
  }

  /** Returns the number of blocks that are polled, or are still to be read in a fallback. */
  int polledBlocks() {
    return polls.size() + (fallback == null ? 0 : fallback.remaining());
  }

  void clear() {
    fallback = null;
    wanted.clear();
    halves.clear();
    fetches.clear();
    mergeAgain();
  }

  long nextPollAtMillis() {
    ReadBlock first = polls.peek();
    return first == null ? Long.MAX_VALUE : first.dueAtMillis;
  }

  @Nullable ReadBlock next(long nowMillis) {
    ReadBlock single = fallback == null ? null : fallback.next(nowMillis);
    if (single != null) {
      return single;
    }
    if (fallback != null) {
      fallback = null;
      mergeAgain();
    }
    if (!halves.isEmpty()) {
      return halves.pop();
    }
    if (nowMillis >= mergeAtMillis) {
      mergePolls(nowMillis);
    }
    boolean pollDue = nextPollAtMillis() <= nowMillis;
    ReadBlock block = pollDue && fetchedLast ? null : nextFetch(nowMillis);
    fetchedLast = block != null;
    if (block == null && pollDue) {
      block = polls.remove();
      block.dueAtMillis = nowMillis + block.pollMillis();
      for (PolledTag tag : block.tags()) {
        tag.dueAtMillis = block.dueAtMillis;
      }
      polls.add(block);
    }
    return block;
  }

  private @Nullable ReadBlock nextFetch(long nowMillis) {
    while (!fetches.isEmpty()) {
      ReadBlock block = fetches.remove();
      if (block.tags().stream().anyMatch(wanted::contains)) {
        return block;
      }
    }
    fetches.addAll(ReadBlock.merge(wanted, nowMillis));
    return fetches.poll();
  }

  private void mergePolls(long nowMillis) {
    mergeAtMillis = nowMillis + MERGE_MILLIS;
    polls.clear();
    watched.stream()
        .collect(Collectors.groupingBy(tag -> tag.address.pollMillis()))
        .values()
        .forEach(tags -> polls.addAll(ReadBlock.merge(tags, nowMillis)));
  }
}
