package flnet.gateway.core.tag.polling;

import flnet.gateway.core.message.MessageClient;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.wire.Message;
import flnet.gateway.core.wire.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Neighbouring tags of one node and address space, which one request reads. */
final class ReadBlock {
  /**
   * The widest gap between two tags of one block. Reading this many unused bytes costs less than a
   * second request.
   */
  private static final int MAX_GAP_BYTES = 32;

  /**
   * How long tags are kept in separate blocks after a refusal. The refusal may have been a passing
   * one, so they are then merged again.
   */
  private static final int BOUNDARY_MILLIS = 600_000;

  private static final Comparator<PolledTag> BY_ADDRESS =
      Comparator.<PolledTag, Address.Space>comparing(tag -> tag.address.space())
          .thenComparingLong(tag -> tag.address.address())
          .thenComparingLong(tag -> tag.end);

  /** Two halves of a refused block. If both can be read, the fault lies between them. */
  private static final class Split {
    final PolledTag boundary;
    int unread = 2;

    Split(PolledTag boundary) {
      this.boundary = boundary;
    }
  }

  private final List<PolledTag> tags = new ArrayList<>();
  private final Address.Block start;
  private long end;
  private boolean polledAlone;
  private @Nullable Split halfOf;

  /** When a block that is polled is to be read next. */
  long dueAtMillis = Long.MAX_VALUE;

  private ReadBlock(List<PolledTag> tags) {
    start = tags.get(0).address;
    tags.forEach(this::add);
  }

  /**
   * Groups tags into as few blocks as the gaps, a message's size and the device's refusals allow.
   */
  static List<ReadBlock> merge(Collection<PolledTag> tags, long nowMillis) {
    List<ReadBlock> blocks = new ArrayList<>();
    for (PolledTag tag : tags.stream().sorted(BY_ADDRESS).toList()) {
      if (!blocks.isEmpty() && blocks.get(blocks.size() - 1).takes(tag, nowMillis)) {
        blocks.get(blocks.size() - 1).add(tag);
      } else {
        blocks.add(new ReadBlock(List.of(tag)));
      }
    }
    return blocks;
  }

  List<PolledTag> tags() {
    return tags;
  }

  int pollMillis() {
    return start.pollMillis();
  }

  CompletableFuture<byte[]> read(MessageClient client) {
    int count = (int) (end - start.address());
    return start.space() == Address.Space.WORD_BLOCK
        ? client.readWords(start.node(), start.address(), count).thenApply(Words::toBytes)
        : client.readBytes(start.node(), start.address(), count);
  }

  byte[] bytesOf(PolledTag tag, byte[] block) {
    int from = (int) (tag.address.address() - start.address()) * start.unitBytes();
    return Arrays.copyOfRange(block, from, from + tag.tag.size() * start.unitBytes());
  }

  /**
   * Whether the block is more than one tag's own read, as its tags have different addresses or
   * sizes.
   */
  boolean isMerged() {
    return !tags.stream().allMatch(this::spans);
  }

  /** Returns a block for each tag alone. Tags with the same address and size share one. */
  List<ReadBlock> singles() {
    List<ReadBlock> singles = new ArrayList<>();
    for (PolledTag tag : tags) {
      if (!singles.isEmpty() && singles.get(singles.size() - 1).spans(tag)) {
        singles.get(singles.size() - 1).add(tag);
      } else {
        singles.add(new ReadBlock(List.of(tag)));
      }
    }
    return singles;
  }

  /** Returns one block of these tags, which for ten minutes is not merged with lower addresses. */
  static ReadBlock apartFromLower(List<PolledTag> tags, long nowMillis) {
    ReadBlock block = new ReadBlock(tags.stream().sorted(BY_ADDRESS).toList());
    block.tags.get(0).startsBlockUntilMillis = nowMillis + BOUNDARY_MILLIS;
    return block;
  }

  /** Whether each of the block's tags has had to start a block of its own before. */
  boolean wasKeptApart() {
    return tags.stream().allMatch(tag -> tag.startsBlockUntilMillis != Long.MIN_VALUE);
  }

  /** Keeps the block's tags from being merged for ten minutes. */
  void keepApart(long nowMillis) {
    tags.forEach(tag -> tag.startsBlockUntilMillis = nowMillis + BOUNDARY_MILLIS);
  }

  /** Returns the two halves of a block that {@link #isMerged}. */
  List<ReadBlock> halves() {
    int middle = tags.size() / 2;
    List<ReadBlock> halves =
        List.of(
            new ReadBlock(tags.subList(0, middle)),
            new ReadBlock(tags.subList(middle, tags.size())));
    Split split = new Split(tags.get(middle));
    halves.forEach(half -> half.halfOf = split);
    return halves;
  }

  /**
   * Notes whether the device refused this block, and returns true if the tags should now be grouped
   * differently.
   */
  boolean learn(boolean refused, long nowMillis) {
    boolean news = tags.stream().anyMatch(tag -> tag.refused != refused);
    tags.forEach(tag -> tag.refused = refused);
    if (!refused && halfOf != null && --halfOf.unread == 0) {
      halfOf.boundary.startsBlockUntilMillis = nowMillis + BOUNDARY_MILLIS;
      news = true;
    }
    return news;
  }

  private boolean takes(PolledTag tag, long nowMillis) {
    if (tag.address.space() != start.space()) {
      return false;
    }
    if (spans(tag)) {
      return true;
    }
    int unitBytes = start.unitBytes();
    return !polledAlone
        && !tag.address.polledAlone()
        && !tag.refused
        && !tags.get(0).refused
        && nowMillis >= tag.startsBlockUntilMillis
        && (tag.address.address() - end) * unitBytes <= MAX_GAP_BYTES
        && (Math.max(end, tag.end) - start.address()) * unitBytes <= Message.MAX_DATA_BYTES;
  }

  private boolean spans(PolledTag tag) {
    return tag.address.address() == start.address() && tag.end == end;
  }

  private void add(PolledTag tag) {
    tags.add(tag);
    end = Math.max(end, tag.end);
    polledAlone |= tag.address.polledAlone();
    dueAtMillis = Math.min(dueAtMillis, tag.dueAtMillis);
  }
}
