package flnet.gateway.core.table;

import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.LinkStatus;
import flnet.gateway.core.wire.NodeIdentity;
import flnet.gateway.core.wire.UpperLayerStatus;
import flnet.gateway.core.wire.WordRange;

/**
 * A row of the participating-node table. A node that has left keeps its last row.
 *
 * @param minFrameIntervalMicros MFT, in steps of 100
 * @param tokenMode 1, or 0 on a Ver.1 ring, which only monitor mode mirrors
 */
public record NodeEntry(
    int node,
    boolean participating,
    NodeIdentity identity,
    WordRange area1,
    WordRange area2,
    UpperLayerStatus status,
    LinkStatus link,
    int tokenWatchdogMillis,
    int minFrameIntervalMicros,
    int tokenMode) {

  public WordRange range(Area area) {
    return area == Area.ONE ? area1 : area2;
  }
}
