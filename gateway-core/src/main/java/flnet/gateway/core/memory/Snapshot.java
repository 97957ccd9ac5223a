package flnet.gateway.core.memory;

import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.table.OwnStatus;
import flnet.gateway.core.table.RingStatus;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.NodeLog;
import flnet.gateway.core.wire.WordRange;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Common memory and the management tables at one moment. Immutable: all words of one node come from
 * the same turn of that node. This node is in it like any other, unless it only monitors.
 */
public final class Snapshot {
  private final long takenAtMillis;
  private final OwnStatus self;
  private final RingStatus ring;
  private final NodeLog log;
  private final @Nullable NodeImage[] images;
  private final Owners owners;
  private final char[] allowableRefreshCyclesMillis;

  Snapshot(
      long takenAtMillis,
      OwnStatus self,
      RingStatus ring,
      NodeLog log,
      @Nullable NodeImage[] images,
      Owners owners,
      char[] allowableRefreshCyclesMillis) {
    this.takenAtMillis = takenAtMillis;
    this.self = self;
    this.ring = ring;
    this.log = log;
    this.images = images;
    this.owners = owners;
    this.allowableRefreshCyclesMillis = allowableRefreshCyclesMillis;
  }

  /** Milliseconds since the epoch. */
  public long takenAtMillis() {
    return takenAtMillis;
  }

  public OwnStatus self() {
    return self;
  }

  public RingStatus ring() {
    return ring;
  }

  public NodeLog log() {
    return log;
  }

  /** The nodes seen since the start, by number. */
  public List<NodeEntry> nodes() {
    return Arrays.stream(images).filter(Objects::nonNull).map(NodeImage::entry).toList();
  }

  /** The row of node 1 to 254, or null if it has never been seen. */
  public @Nullable NodeEntry node(int node) {
    NodeImage image = images[node];
    return image == null ? null : image.entry();
  }

  /** The RCT that a member last announced. It moves with each round, so it is not in the row. */
  public int allowableRefreshCycleMillis(int node) {
    return node == self.entry().node() && self.inRing()
        ? (int) Math.ceil(ring.allowableRefreshCycleMillis())
        : allowableRefreshCyclesMillis[node];
  }

  /** The quality of what a node sends, whether or not another node claims the same words. */
  public Quality quality(int node) {
    NodeImage image = images[node];
    return image == null ? Quality.WAITING_FOR_DATA : image.quality(self.ringHeard());
  }

  /**
   * The quality of what a node answers to block reads. Those reach its own memory, so neither its
   * areas nor its data-valid flag bear on it.
   */
  public Quality deviceQuality(int node) {
    NodeImage image = images[node];
    return image == null ? Quality.WAITING_FOR_DATA : image.deviceQuality(self.ringHeard());
  }

  /** The quality of one value that takes up these words. */
  public Quality quality(Area area, int word, int sizeWords) {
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

  /** The node that owns a word: 0 if none does, 255 if several claim it. */
  public int owner(Area area, int word) {
    return owners.of(area, word);
  }

  /** A word's last value, or 0 unless it has exactly one owner. */
  public short word(Area area, int word) {
    NodeImage image = dataAt(area, word);
    return image == null ? 0 : image.words()[image.indexOf(area, word)];
  }

  /** A fresh array of consecutive words. */
  public short[] words(Area area, int word, int sizeWords) {
    short[] words = new short[sizeWords];
    for (int i = 0; i < sizeWords; i++) {
      words[i] = word(area, word + i);
    }
    return words;
  }

  /** A fresh array of what one node sends in an area; empty until its data has been seen. */
  public short[] wordsOf(int node, Area area) {
    NodeImage image = images[node];
    if (image == null || image.words().length == 0) {
      return new short[0];
    }
    WordRange range = image.entry().range(area);
    int from = image.indexOf(area, range.start());
    return Arrays.copyOfRange(image.words(), from, from + range.size());
  }

  /** When the last frame that changed any of these words arrived, since the epoch; 0 if none. */
  public long changedAtMillis(Area area, int word, int sizeWords) {
    long latest = 0;
    for (int i = word; i < word + sizeWords; i++) {
      NodeImage image = dataAt(area, i);
      if (image != null) {
        latest = Math.max(latest, image.changedAtMillis()[image.indexOf(area, i)]);
      }
    }
    return latest;
  }

  /** The words whose value, owner or quality differs from an earlier snapshot. */
  public BitSet changedWords(Snapshot earlier, Area area) {
    BitSet changed = new BitSet();
    if (owners != earlier.owners || self.ringHeard() != earlier.self.ringHeard()) {
      for (int word = 0; word < area.sizeWords(); word++) {
        if (word(area, word) != earlier.word(area, word)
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
          if (now.words()[from + i] != then.words()[from + i]) {
            changed.set(range.start() + i);
          }
        }
      }
    }
    return changed;
  }

  private @Nullable NodeImage dataAt(Area area, int word) {
    NodeImage image = images[owners.of(area, word)];
    return image == null || image.words().length == 0 ? null : image;
  }
}
