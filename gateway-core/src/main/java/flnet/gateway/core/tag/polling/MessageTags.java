package flnet.gateway.core.tag.polling;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.Internal;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.message.MessageClient;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Reading;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import flnet.gateway.core.tag.TagService;
import flnet.gateway.core.tag.Write;
import flnet.gateway.core.tag.codec.Encoder;
import flnet.gateway.core.tag.timeline.Timeline;
import flnet.gateway.core.wire.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;

/**
 * Reads and writes device memory by messages, with a poller for each node. Any thread may call it.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A reading never completes exceptionally.
@Internal
public final class MessageTags {
  private final MessageClient client;
  private final IntFunction<Quality> nodeQuality;
  private final PollPace pace;
  private final Timeline time;
  private final FailureLog log;
  private final Map<Integer, NodePoller> pollers = new ConcurrentHashMap<>();

  public MessageTags(
      MessageClient client,
      IntFunction<Quality> nodeQuality,
      PollPace pace,
      Timeline time,
      FailureLog log) {
    this.pace = pace;
    this.client = client;
    this.nodeQuality = nodeQuality;
    this.time = time;
    this.log = log;
  }

  public Reading peek(Tag tag) {
    return pollerOf(tag).peek(tag);
  }

  public List<CompletableFuture<Reading>> fetch(List<Tag> tags, long maxAgeMillis) {
    List<CompletableFuture<Reading>> readings = new ArrayList<>();
    List<Runnable> asks = new ArrayList<>();
    for (Tag tag : tags) {
      NodePoller poller = pollerOf(tag);
      CompletableFuture<Reading> reading = new CompletableFuture<>();
      readings.add(reading);
      asks.add(() -> poller.fetch(tag, maxAgeMillis).thenAccept(reading::complete));
    }
    // All tags go in one task, so that the poller knows them all before it chooses the first block.
    time.execute(() -> asks.forEach(Runnable::run));
    return readings;
  }

  public TagService.Watch watch(Tag tag, Consumer<Reading> listener) {
    NodePoller poller = pollerOf(tag);
    AtomicBoolean open = new AtomicBoolean(true);
    Consumer<Reading> whileOpen =
        reading -> {
          if (open.get()) {
            listener.accept(reading);
          }
        };
    time.execute(() -> poller.watch(tag, whileOpen));
    return () -> {
      open.set(false);
      time.execute(() -> poller.unwatch(tag, whileOpen));
    };
  }

  /** Writes a message tag, or a cyclic one through its {@code write-via}. */
  public CompletableFuture<Void> write(Write.Value write, Address.Block target) {
    Tag tag = write.tag();
    Encoder.Patch patch =
        Encoder.encode(target, tag.format(), tag.range(), write.firstIndex(), write.value());
    long address = target.address() + patch.offset();
    CompletableFuture<Void> sent =
        target.space() == Address.Space.WORD_BLOCK
            ? client.writeWords(target.node(), address, Words.fromBytes(patch.bytes()))
            : client.writeBytes(target.node(), address, patch.bytes());
    CompletableFuture<Void> answered = new CompletableFuture<>();
    sent.whenComplete(
        (done, failure) -> {
          NodePoller poller = poller(target.node());
          poller.written();
          time.execute(() -> poller.refresh(tag));
          if (failure == null) {
            answered.complete(null);
          } else {
            FlnetException cause = FailureLog.causeOf(failure);
            log.failed("write", tag, cause);
            answered.completeExceptionally(cause);
          }
        });
    return answered;
  }

  /**
   * Notes a write to a node, which outdates all values read from it. The address does not narrow
   * that down, since a word address and a byte address can name the same memory.
   */
  public void written(int node) {
    poller(node).written();
  }

  public void nodeLeft(int node) {
    time.execute(poller(node)::left);
  }

  /** Wakes the pollers of the nodes whose state has changed. */
  public void nodesChanged(IntPredicate changed) {
    pollers.forEach(
        (node, poller) -> {
          if (changed.test(node)) {
            time.execute(poller::step);
          }
        });
  }

  public void keepOnly(TagMap map) {
    time.execute(() -> pollers.values().forEach(poller -> poller.keepOnly(map)));
  }

  private NodePoller pollerOf(Tag tag) {
    if (!(tag.address() instanceof Address.Block block)) {
      throw new IllegalArgumentException(tag.pathText() + " is no message tag");
    }
    return poller(block.node());
  }

  private NodePoller poller(int node) {
    return pollers.computeIfAbsent(
        node, key -> new NodePoller(node, client, () -> nodeQuality.apply(node), pace, time, log));
  }
}
