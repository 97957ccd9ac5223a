package flnet.gateway.core.table;

import flnet.gateway.core.Internal;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.Frame;
import flnet.gateway.core.wire.LinkStatus;
import flnet.gateway.core.wire.NodeIdentity;
import flnet.gateway.core.wire.UpperLayerStatus;
import flnet.gateway.core.wire.WordRange;

/**
 * A row of the participating-node table: what one node says about itself in its frames. A node that
 * has left keeps its last row.
 *
 * @param node the node's number, 1 to 254
 * @param participating whether the node is in the ring at present
 * @param identity the node's names, or {@link NodeIdentity#UNKNOWN} until it has given them
 * @param area1 the words that the node claims in area 1
 * @param area2 the words that the node claims in area 2
 * @param status the state of the program behind the node (ULS)
 * @param link the node's link status (LKS)
 * @param tokenWatchdogMillis the longest that the node may hold the token (TW), at most 255
 * @param minFrameIntervalMicros the gap between frames that the node asks for (MFT), 0 to 5000 in
 *     steps of 100
 * @param tokenMode 1, or 0 for a Ver.1 node, whose ring only monitor mode mirrors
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

  /** Returns the words that the node claims in an area. */
  public WordRange range(Area area) {
    return area == Area.ONE ? area1 : area2;
  }

  /** Makes a row of the node table from the header of any frame. */
  @Internal
  public static NodeEntry of(Frame frame, boolean participating, NodeIdentity identity) {
    return of(frame, participating, identity, frame.range(Area.ONE), frame.range(Area.TWO));
  }

  /** Does the same with areas that the caller already has. */
  @Internal
  public static NodeEntry of(
      Frame frame, boolean participating, NodeIdentity identity, WordRange area1, WordRange area2) {
    return new NodeEntry(
        frame.sender(),
        participating,
        identity,
        area1,
        area2,
        new UpperLayerStatus(frame.statusBits()),
        new LinkStatus(frame.linkBits()),
        frame.tokenWatchdogMillis(),
        frame.minFrameIntervalMicros(),
        frame.tokenMode());
  }
}
