package flnet.gateway.core.memory;

import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.wire.Area;

/**
 * One node's row and words as of one of its turns. Never changed once made.
 *
 * @param words its area 1, then its area 2; empty until its data has been seen
 * @param changedAtMillis for each word, when the frame that last changed it arrived
 * @param ignored it claims words that it may not have, so its data is not taken
 */
record NodeImage(
    NodeEntry entry,
    int allowableRefreshCycleMillis,
    short[] words,
    long[] changedAtMillis,
    boolean ignored) {

  int indexOf(Area area, int word) {
    return area == Area.ONE
        ? word - entry.area1().start()
        : entry.area1().size() + word - entry.area2().start();
  }

  Quality quality(boolean ringHeard) {
    boolean hasData = words.length > 0 || entry.area1().size() + entry.area2().size() == 0;
    if (!ringHeard || !entry.participating()) {
      return hasData ? Quality.NO_COMMUNICATION : Quality.WAITING_FOR_DATA;
    }
    if (ignored) {
      return Quality.CONFIGURATION_ERROR;
    }
    if (!hasData) {
      return Quality.WAITING_FOR_DATA;
    }
    if (entry.status().alarm() || !entry.link().dataValid() || entry.link().upperLayerError()) {
      return Quality.DEVICE_FAILURE;
    }
    return entry.status().running() ? Quality.GOOD : Quality.STOPPED;
  }
}
