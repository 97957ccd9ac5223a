package flnet.gateway.core.memory;

import flnet.gateway.core.Internal;
import flnet.gateway.core.slave.NodeWords;
import flnet.gateway.core.slave.Region;
import flnet.gateway.core.slave.Slave;
import flnet.gateway.core.slave.Solicitation;
import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.table.OwnStatus;
import flnet.gateway.core.table.RingStatus;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.Frame;
import flnet.gateway.core.wire.NetworkParameters;
import flnet.gateway.core.wire.NodeLog;
import flnet.gateway.core.wire.WordRange;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Common memory and the management tables at one moment. A snapshot is immutable, and all words of
 * one node come from the same turn of that node. This node is in it like any other, unless it only
 * monitors.
 *
 * <p>A word's address counts from the start of its area: 0 to 511 in area 1, and 0 to 8191 in area
 * 2. A word keeps its last value when its owner is lost, so check its {@link #quality(Area, int,
 * int) quality} before using it. Times of day are in milliseconds since the epoch.
 */
public final class Snapshot {
  private final Moment moment;
  private final StatusTimes times;
  private final OwnStatus self;
  private final RingStatus ring;
  private final NodeLog log;
  private final @Nullable NodeImage[] images;
  private final Owners owners;
  private final char[] allowableRefreshCyclesMillis;
  private final SlaveStates slaves;
  private final List<Solicitation> solicitations;

  Snapshot(
      Moment moment,
      StatusTimes times,
      OwnStatus self,
      RingStatus ring,
      NodeLog log,
      @Nullable NodeImage[] images,
      Owners owners,
      char[] allowableRefreshCyclesMillis,
      SlaveStates slaves,
      List<Solicitation> solicitations) {
    this.slaves = slaves;
    this.solicitations = solicitations;
    this.moment = moment;
    this.times = times;
    this.self = self;
    this.ring = ring;
    this.log = log;
    this.images = images;
    this.owners = owners;
    this.allowableRefreshCyclesMillis = allowableRefreshCyclesMillis;
  }

  /** Returns when this snapshot was taken, in milliseconds since the epoch. */
  public long takenAtMillis() {
    return moment.millis();
  }

  /** When this snapshot was taken, for {@link #sourceMillis(Area, int, int, Moment)}. */
  @Internal
  public Moment moment() {
    return moment;
  }

  /** Returns the own-node table: where this node stands with the ring. */
  public OwnStatus self() {
    return self;
  }

  /** Returns the network table: the number of members and the times of a round. */
  public RingStatus ring() {
    return ring;
  }

  /** Returns this node's parameters, as a parameter read gives them. */
  @Internal
  public NetworkParameters parameters() {
    NodeEntry entry = self.entry();
    return new NetworkParameters(
        entry.identity(),
        entry.area1(),
        entry.area2(),
        entry.tokenWatchdogMillis(),
        entry.minFrameIntervalMicros(),
        entry.link(),
        Frame.PROTOCOL_TYPE,
        entry.status(),
        (int) Math.ceil(ring.allowableRefreshCycleMillis()),
        (int) Math.ceil(ring.refreshCycleMillis()),
        (int) Math.ceil(ring.maxRefreshCycleMillis()),
        (int) Math.ceil(ring.minRefreshCycleMillis()));
  }

  /** Returns the configured slaves of remote I/O, and how each is. */
  @Internal
  public SlaveStates slaves() {
    return slaves;
  }

  /**
   * Returns the latest solicitation of each slave that any master has named, in order of number.
   */
  @Internal
  public List<Solicitation> solicitations() {
    return solicitations;
  }

  /** Returns a member's latest turn, or null unless its data is current. */
  @Internal
  public @Nullable NodeWords turnOf(int node) {
    return NodeImage.ifCurrent(images[node], self.ringHeard());
  }

  /** Returns this node's log counters. */
  public NodeLog log() {
    return log;
  }

  /**
   * Returns the rows of all nodes seen since the start, even those that left, in order of number.
   */
  public List<NodeEntry> nodes() {
    return Arrays.stream(images).filter(Objects::nonNull).map(NodeImage::entry).toList();
  }

  /** Returns the row of node 1 to 254, or null if that node has never been seen. */
  public @Nullable NodeEntry node(int node) {
    NodeImage image = images[node];
    return image == null ? null : image.entry();
  }

  /**
   * Returns the allowable refresh cycle (RCT) that a member last announced, or 0 for a node that is
   * not in the ring. It changes with each round, so it is not part of the node's row.
   */
  public int allowableRefreshCycleMillis(int node) {
    return node == self.entry().node() && self.inRing()
        ? (int) Math.ceil(ring.allowableRefreshCycleMillis())
        : allowableRefreshCyclesMillis[node];
  }

  /**
   * Returns the quality of what a node sends, whether or not another node claims the same words.
   */
  public Quality quality(int node) {
    NodeImage image = images[node];
    return image == null ? Quality.WAITING_FOR_DATA : image.quality(self.ringHeard());
  }

  /**
   * Returns the quality of all that a node sends in an area, which is lower if that has inputs of a
   * slave that is not running.
   */
  @Internal
  public Quality quality(int node, Area area) {
    Slave slave = slaves.map().ofNode(node);
    Region inputs = slave == null ? Region.NONE : slave.allocation().inputs();
    return inputs.area() != area
        ? quality(node)
        : slaves.limit(quality(node), area, inputs.word(), inputs.sizeWords());
  }

  /**
   * Returns the quality of what a node answers to block reads. Those reach the node's own memory,
   * so neither its areas nor its data-valid flag bear on it.
   */
  public Quality deviceQuality(int node) {
    NodeImage image = images[node];
    return image == null ? Quality.WAITING_FOR_DATA : image.deviceQuality(self.ringHeard());
  }

  /**
   * Returns the quality of one value that takes up these words. Words with different owners give
   * {@link Quality#CONFIGURATION_ERROR}, since they do not arrive together. The points of a
   * configured slave of remote I/O have a value only while the slave is running, except that the
   * outputs of a stopped one are known to be 0.
   */
  public Quality quality(Area area, int word, int sizeWords) {
    return slaves.limit(ownersQuality(area, word, sizeWords), area, word, sizeWords);
  }

  private Quality ownersQuality(Area area, int word, int sizeWords) {
    int owner = owners.of(area, word);
    for (int i = 1; i < sizeWords; i++) {
      if (owners.of(area, word + i) != owner) {
        return Quality.CONFIGURATION_ERROR;
      }
    }
    if (owner == Owners.SEVERAL) {
      return self.ringHeard() ? Quality.CONFIGURATION_ERROR : Quality.NO_COMMUNICATION;
    }
    return quality(owner);
  }

  /**
   * Returns the number of the node that owns a word: 0 if none does, and 255 if several claim it.
   */
  public int owner(Area area, int word) {
    return owners.of(area, word);
  }

  /**
   * Returns a word's last value, whatever its quality. The result is 0 unless the word has exactly
   * one owner, whose data has been seen.
   */
  public short word(Area area, int word) {
    NodeImage image = dataAt(area, word);
    return image == null ? 0 : image.words()[image.indexOf(area, word)];
  }

  /**
   * Copies words into an array, from the index {@code at} on. For a word that no single node has
   * sent, the array keeps what it has.
   *
   * @return whether every word is Good, whichever nodes own them
   */
  @Internal
  public boolean copyWords(Area area, int word, int sizeWords, short[] to, int at) {
    boolean good = true;
    int first = word;
    while (first < word + sizeWords) {
      int owner = owners.of(area, first);
      int end = first + 1;
      while (end < word + sizeWords && owners.of(area, end) == owner) {
        end++;
      }
      good &= quality(area, first, end - first) == Quality.GOOD;
      NodeImage image = dataAt(area, first);
      if (image != null) {
        System.arraycopy(
            image.words(), image.indexOf(area, first), to, at + first - word, end - first);
      }
      first = end;
    }
    return good;
  }

  /** Returns a new array of consecutive words, each as {@link #word} gives it. */
  public short[] words(Area area, int word, int sizeWords) {
    short[] words = new short[sizeWords];
    for (int i = 0; i < sizeWords; i++) {
      words[i] = word(area, word + i);
    }
    return words;
  }

  /** Returns a new array of what one node sends in an area; empty until its data has been seen. */
  public short[] wordsOf(int node, Area area) {
    NodeImage image = images[node];
    if (image == null || image.words().length == 0) {
      return new short[0];
    }
    WordRange range = image.entry().range(area);
    int from = image.indexOf(area, range.start());
    return Arrays.copyOfRange(image.words(), from, from + range.size());
  }

  /** Returns when the last frame that changed any of these words arrived, or 0 if none has. */
  public long changedAtMillis(Area area, int word, int sizeWords) {
    return Stamps.millis(changeStamp(area, word, sizeWords));
  }

  /** Returns when the value in these words, or its quality, last changed. */
  public long sourceMillis(Area area, int word, int sizeWords) {
    return sourceMillis(area, word, sizeWords, null);
  }

  /**
   * Returns the later of {@link #sourceMillis(Area, int, int)} and the moment at which the value
   * was last given another meaning. That moment is one of this network's, or null if there is none.
   */
  @Internal
  public long sourceMillis(Area area, int word, int sizeWords, @Nullable Moment redefined) {
    Moment since = times.quality(owners.of(area, word));
    for (int i = 1; i < sizeWords; i++) {
      since = since.later(times.quality(owners.of(area, word + i)));
    }
    since = slaves.later(redefined == null ? since : since.later(redefined), area, word, sizeWords);
    return quality(area, word, sizeWords).hasValue()
        ? since.laterMillis(changeStamp(area, word, sizeWords))
        : since.millis();
  }

  /** Returns when the words that a node sends in an area, or the node's quality, last changed. */
  public long sourceMillis(int node, Area area) {
    NodeImage image = images[node];
    long latest = 0;
    if (image != null && image.words().length > 0 && quality(node).hasValue()) {
      WordRange range = image.entry().range(area);
      int from = image.indexOf(area, range.start());
      latest = Arrays.stream(image.changeStamps(), from, from + range.size()).max().orElse(0);
    }
    return times.quality(node).laterMillis(latest);
  }

  /**
   * Returns when any of these words last changed, whichever nodes own them, or when the ring was
   * lost or heard again if that is later.
   */
  public long areaSourceMillis(Area area, int word, int sizeWords) {
    return times.heard().laterMillis(self.ringHeard() ? changeStamp(area, word, sizeWords) : 0);
  }

  /** Returns when anything in a node's row last changed, or the ring was lost or heard again. */
  public long rowChangedAtMillis(int node) {
    return times.row(node).millis();
  }

  /** Returns when a node last joined or left, or the ring was lost or heard again. */
  public long membersChangedAtMillis() {
    return times.members().millis();
  }

  /** Returns when anything in {@link #self} last changed. */
  public long selfChangedAtMillis() {
    return times.self().millis();
  }

  /**
   * Returns the addresses of the words whose value, owner or quality differs from an earlier
   * snapshot of the same network.
   */
  public BitSet changedWords(Snapshot earlier, Area area) {
    return differingWords(earlier, area, false);
  }

  /**
   * Returns the {@link #changedWords}, and also the words that changed and changed back between the
   * two snapshots.
   */
  public BitSet touchedWords(Snapshot earlier, Area area) {
    return differingWords(earlier, area, true);
  }

  private BitSet differingWords(Snapshot earlier, Area area, boolean orTime) {
    BitSet changed = new BitSet();
    if (owners != earlier.owners
        || slaves != earlier.slaves
        || self.ringHeard() != earlier.self.ringHeard()) {
      for (int word = 0; word < area.sizeWords(); word++) {
        if (word(area, word) != earlier.word(area, word)
            || (orTime && changeStamp(area, word, 1) != earlier.changeStamp(area, word, 1))
            || owner(area, word) != earlier.owner(area, word)
            || quality(area, word, 1) != earlier.quality(area, word, 1)) {
          changed.set(word);
        }
      }
      return changed;
    }
    // The same owners mean the same rows, so only values can differ.
    for (int node = 1; node < Owners.SEVERAL; node++) {
      NodeImage now = images[node];
      NodeImage then = earlier.images[node];
      if (now != null && then != null && now.words() != then.words()) {
        WordRange range = now.entry().range(area);
        int from = now.indexOf(area, range.start());
        for (int i = 0; i < range.size() && now.words().length > 0; i++) {
          if (now.words()[from + i] != then.words()[from + i]
              || (orTime && now.changeStamps()[from + i] != then.changeStamps()[from + i])) {
            changed.set(range.start() + i);
          }
        }
      }
    }
    return changed;
  }

  private long changeStamp(Area area, int word, int sizeWords) {
    long latest = 0;
    for (int i = word; i < word + sizeWords; i++) {
      NodeImage image = dataAt(area, i);
      if (image != null) {
        latest = Math.max(latest, image.changeStamps()[image.indexOf(area, i)]);
      }
    }
    return latest;
  }

  private @Nullable NodeImage dataAt(Area area, int word) {
    NodeImage image = images[owners.of(area, word)];
    return image == null || image.words().length == 0 ? null : image;
  }
}
