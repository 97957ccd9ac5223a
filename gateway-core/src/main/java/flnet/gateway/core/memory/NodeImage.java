package flnet.gateway.core.memory;

import flnet.gateway.core.slave.NodeWords;
import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.wire.Area;
import org.jspecify.annotations.Nullable;

/**
 * One node's row and words as of one of its turns. An image is never changed once it is made.
 *
 * @param words the node's area 1, then its area 2; empty until its data has been seen
 * @param changeStamps for each word, the {@link Stamps stamp} of the frame that last changed it
 * @param storedStamp the stamp of the node's last change to any word
 */
record NodeImage(
    NodeEntry entry, DataState state, short[] words, long[] changeStamps, long storedStamp)
    implements NodeWords {
  /** Returns the image if it is that of a member whose data is current, and otherwise null. */
  static @Nullable NodeImage ifCurrent(@Nullable NodeImage image, boolean ringHeard) {
    return ringHeard
            && image != null
            && image.entry.participating()
            && image.state == DataState.CURRENT
        ? image
        : null;
  }

  @Override
  public int word(Area area, int word) {
    return Short.toUnsignedInt(words[indexOf(area, word)]);
  }

  int indexOf(Area area, int word) {
    return area == Area.ONE
        ? word - entry.area1().start()
        : entry.area1().size() + word - entry.area2().start();
  }

  boolean ignored() {
    return state == DataState.IGNORED;
  }

  /** Whether another image differs from this one in nothing but the values of its words. */
  boolean hasRowOf(@Nullable NodeImage other) {
    return other != null
        && entry.equals(other.entry)
        && state == other.state
        && words.length == other.words.length;
  }

  Quality quality(boolean ringHeard) {
    boolean sendsWords = entry.area1().size() + entry.area2().size() > 0;
    boolean hasData = words.length > 0 || !sendsWords;
    if (!ringHeard || !entry.participating() || (sendsWords && state == DataState.STALE)) {
      return hasData ? Quality.NO_COMMUNICATION : Quality.WAITING_FOR_DATA;
    }
    if (ignored()) {
      return Quality.CONFIGURATION_ERROR;
    }
    if (!hasData) {
      return Quality.WAITING_FOR_DATA;
    }
    // A node with no areas has no data to call valid, unless it gave them up after an overlap.
    boolean invalid = !entry.link().dataValid() && (sendsWords || entry.link().overlap());
    return invalid ? Quality.DEVICE_FAILURE : deviceQuality(true);
  }

  /**
   * Returns the quality that follows from the device's own state, whatever has become of its cyclic
   * data.
   */
  Quality deviceQuality(boolean ringHeard) {
    if (!ringHeard || !entry.participating()) {
      return quality(ringHeard);
    }
    if (entry.status().alarm() || entry.link().upperLayerError()) {
      return Quality.DEVICE_FAILURE;
    }
    return entry.status().running() ? Quality.GOOD : Quality.STOPPED;
  }
}
