package flnet.gateway.core.tag;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.FlnetException.Reason;
import flnet.gateway.core.Internal;
import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.alarm.NetworkAlarms;
import flnet.gateway.core.feed.TagFeed;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.memory.Moment;
import flnet.gateway.core.memory.Reservation;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.remoteio.SlaveWatch;
import flnet.gateway.core.remoteio.SlaveWrites;
import flnet.gateway.core.table.OwnStatus;
import flnet.gateway.core.tag.output.CyclicWriter;
import flnet.gateway.core.tag.output.NetworkOutputs;
import flnet.gateway.core.tag.output.Output;
import flnet.gateway.core.tag.output.RetainFile;
import flnet.gateway.core.tag.output.Turns;
import flnet.gateway.core.tag.polling.FailureLog;
import flnet.gateway.core.tag.polling.MessageTags;
import flnet.gateway.core.tag.polling.PollPace;
import flnet.gateway.core.tag.polling.ReadBack;
import flnet.gateway.core.tag.timeline.TimelineThread;
import flnet.gateway.core.transport.Network;
import flnet.gateway.core.wire.WordRange;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The tags of one network. Every method may be called from any thread. */
public final class TagService implements AutoCloseable {
  /** Keeps a message tag polled until it is closed. */
  public interface Watch extends AutoCloseable {
    @Override
    void close();
  }

  /** Why a write or a message is refused in monitor mode, for the user. */
  @Internal
  public static final String MONITOR_MODE =
      "In monitor mode the gateway sends nothing; set mode = member";

  private static final Logger LOG = LoggerFactory.getLogger(TagService.class);

  private final Network network;
  private final TimelineThread polling;
  private final TimelineThread disk;
  private final PollPace pace;
  private final MessageTags messages;
  private final CyclicWriter cyclic;
  private final ReadBack readBack;
  private final List<Consumer<TagMap.Change>> listeners = new CopyOnWriteArrayList<>();
  private final TagFeed feed;
  private final NetworkAlarms alarms;
  private volatile TagMap tags;

  /** When a reload last added or changed each tag, by its path. */
  private final Map<List<String>, Moment> redefined = new ConcurrentHashMap<>();

  /**
   * Touches nothing until {@link #start}.
   *
   * @param retainFile where this network's retained values are kept; made on the first such write
   */
  public TagService(Network network, TagMap tags, Path retainFile) {
    this.network = network;
    this.tags = tags;
    String name = network.settings().name();
    polling = new TimelineThread("flnet-" + name + "-polling");
    disk = new TimelineThread("flnet-" + name + "-disk");
    Consumer<String> warn = line -> LOG.warn("{}: {}", name, line);
    DoubleSupplier cycleMillis = () -> network.snapshot().ring().refreshCycleMillis();
    pace = new PollPace(cycleMillis, polling, warn);
    messages =
        new MessageTags(
            network.messages(),
            node -> network.snapshot().deviceQuality(node),
            pace,
            polling,
            new FailureLog(warn, polling));
    cyclic =
        new CyclicWriter(
            new NetworkOutputs(network, disk),
            network.settings().node(),
            new RetainFile(retainFile),
            disk,
            polling);
    readBack =
        new ReadBack(
            words -> network.snapshot().words(words.area(), words.word(), words.values().length),
            cycleMillis,
            polling);
    feed = new TagFeed(this, polling);
    alarms = new NetworkAlarms(this, name);
  }

  /**
   * Presets the initial and retained values. Call it before {@link Network#start}, so that the
   * first turn carries them.
   *
   * @throws IOException if the retain file is there and cannot be read; the message is for the user
   */
  public void start() throws IOException {
    network.preset(cyclic.start(tags));
    network.onChange(new SlaveWatch(network));
    network.onChange(
        (earlier, now) ->
            messages.nodesChanged(node -> earlier.deviceQuality(node) != now.deviceQuality(node)));
    network.onEvent(
        event -> {
          if (event instanceof NetworkEvent.NodeLeft left) {
            messages.nodeLeft(left.node());
          }
        });
  }

  /** The network whose tags these are. */
  public Network network() {
    return network;
  }

  /** The present tags. {@link #replace} puts another map in their place. */
  public TagMap tags() {
    return tags;
  }

  /** The network's alarms, which do nothing until they are started. */
  @Internal
  public NetworkAlarms alarms() {
    return alarms;
  }

  /** The feed that tells consumers which tags have changed. */
  public TagFeed feed() {
    return feed;
  }

  /**
   * A cyclic tag's value in a snapshot. For a message tag, its last value if that is still fresh,
   * and otherwise WAITING_FOR_DATA. It sends nothing and does not wait.
   */
  public Reading read(Tag tag, Snapshot snapshot) {
    if (!(tag.address() instanceof Address.Cyclic at)) {
      return monitoring() ? notSent() : messages.peek(tag);
    }
    Moment changed = redefined.isEmpty() ? null : redefined.get(tag.path());
    return Reading.ofCyclic(
        tag, snapshot, snapshot.sourceMillis(at.area(), at.word(), tag.size(), changed));
  }

  /**
   * Reads message tags, with one future for each. Those older than their poll time or than {@code
   * maxAgeMillis} are fetched, neighbours together. Each future completes normally, in bounded
   * time.
   */
  public List<CompletableFuture<Reading>> fetch(List<Tag> messageTags, long maxAgeMillis) {
    return monitoring()
        ? messageTags.stream().map(tag -> CompletableFuture.completedFuture(notSent())).toList()
        : messages.fetch(messageTags, maxAgeMillis);
  }

  /**
   * Polls a message tag. The listener gets the first reading and then each change of value or
   * quality, on the polling thread, and must not block. If a reload changes or removes the tag, the
   * watch ends with no further call.
   */
  public Watch watch(Tag messageTag, Consumer<Reading> listener) {
    if (monitoring()) {
      polling.execute(() -> listener.accept(notSent()));
      return () -> {};
    }
    return messages.watch(messageTag, listener);
  }

  /**
   * Writes one request, with one future for each item. All items in this node's areas go out in one
   * turn. A future completes in bounded time, once the value has gone out, or fails with a {@link
   * TagException} or a {@link FlnetException}. Roles are for the caller to check. A {@code
   * write-via} that the node has accepted also waits up to half a second and three rounds for its
   * cyclic data to show the value.
   */
  public List<CompletableFuture<Void>> write(List<Write> writes) {
    Turns turns = new Turns();
    Snapshot now = network.snapshot();
    List<CompletableFuture<Void>> results = new ArrayList<>();
    for (Write write : writes) {
      try {
        results.add(route(write, now, turns));
      } catch (TagException | FlnetException refusal) {
        results.add(CompletableFuture.failedFuture(refusal));
      }
    }
    cyclic.write(turns);
    return results;
  }

  /**
   * Call when a block write that bypassed this service has ended, so that no older value is read.
   */
  public void invalidate(int node) {
    messages.written(node);
  }

  /**
   * Replaces the tag map, and tells the listeners before it returns. Unchanged tags keep their
   * outputs and their watches.
   */
  public synchronized TagMap.Change replace(TagMap after) {
    TagMap.Change change = tags.changeTo(after);
    network.preset(cyclic.replace(tags, after));
    Moment now = network.snapshot().moment();
    change.removed().forEach(tag -> redefined.remove(tag.path()));
    Stream.concat(change.added().stream(), change.changed().stream())
        .forEach(tag -> redefined.put(tag.path(), now));
    tags = after;
    messages.keepOnly(after);
    listeners.forEach(listener -> listener.accept(change));
    feed.reloaded(after);
    return change;
  }

  /** Listeners run on the thread that calls {@link #replace}, after {@link #tags} has changed. */
  public void onReplace(Consumer<TagMap.Change> listener) {
    listeners.add(listener);
  }

  /** What an engineer should know about the retain file, such as that it was damaged; or empty. */
  public Optional<String> retainProblem() {
    return cyclic.problem();
  }

  /** The {@code retain} tags that have no stored value, and so hold their initial one. */
  @Internal
  public List<Tag> unstoredTags() {
    return cyclic.unstored();
  }

  /**
   * The most by which a recent poll came later than its {@code poll} time asks. A peak is kept for
   * a minute.
   */
  public long pollDelayMillis() {
    return pace.delayMillis();
  }

  /** Stops the threads within 2 s. Call it after {@link Network#close}. */
  @Override
  public void close() {
    feed.close();
    disk.close();
    polling.close();
  }

  private CompletableFuture<Void> route(Write write, Snapshot now, Turns turns) {
    if (monitoring()) {
      throw monitorMode();
    }
    if (!(write instanceof Write.Value value)) {
      return turns.add(checkOwn(((Write.Memory) write).words(), now));
    }
    Tag tag = value.tag();
    if (!tags.contains(tag)) {
      throw new TagException(TagException.Reason.UNKNOWN_TAG, "A reload has changed the tag");
    }
    if (!tag.writable()) {
      throw new TagException(TagException.Reason.NOT_WRITABLE, "The tag is not writable");
    }
    if (tag.address() instanceof Address.Block block) {
      return messages.write(value, block);
    }
    CyclicWrite words = Output.encode(tag, value.firstIndex(), value.value());
    return tag.writeVia() == null
        ? turns.add(checkOwn(words, now))
        : messages.write(value, tag.writeVia()).thenCompose(done -> readBack.await(words));
  }

  /**
   * Refuses reserved words, those outside this node's areas, and those of a slave that cannot take
   * them, here, since the ring would refuse the whole turn for one item.
   */
  private CyclicWrite checkOwn(CyclicWrite words, Snapshot now) {
    Reservation reserved =
        network.settings().node().reservation(words.area(), words.word(), words.values().length);
    if (reserved != null) {
      throw new TagException(TagException.Reason.NOT_WRITABLE, reserved.whyClosed());
    }
    OwnStatus self = now.self();
    if (!self.inRing()) {
      throw new FlnetException(Reason.NOT_IN_RING, "This node is not in the ring");
    }
    WordRange own = self.entry().range(words.area());
    if (!own.contains(words.word(), words.values().length)) {
      throw new FlnetException(
          Reason.NOT_OWN_AREA,
          self.addressOverlap()
              ? "This node gave up its areas, because they overlap another node's"
              : "This node sends " + own + " of area " + words.area().number());
    }
    FlnetException refusal = SlaveWrites.refusal(words, now);
    if (refusal != null) {
      throw refusal;
    }
    return words;
  }

  private boolean monitoring() {
    return network.settings().node().monitor();
  }

  private Reading notSent() {
    return Reading.failed(monitorMode(), polling.epochMillis());
  }

  private static FlnetException monitorMode() {
    return new FlnetException(Reason.MONITOR_MODE, MONITOR_MODE);
  }
}
