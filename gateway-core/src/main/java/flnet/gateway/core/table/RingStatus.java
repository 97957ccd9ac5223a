package flnet.gateway.core.table;

import flnet.gateway.core.Internal;

/**
 * The network table: the state of the ring as a whole. Times are 0 until they have been measured.
 *
 * @param nodeCount the number of members, including this node if it is one
 * @param tokenHolder the number of the node that was last given the token, or 0 if there is none
 * @param refreshCycleMillis the time that the token took for its last round (RMT)
 * @param minRefreshCycleMillis the shortest round since this node joined or its log was cleared
 * @param maxRefreshCycleMillis the longest round since this node joined or its log was cleared
 * @param allowableRefreshCycleMillis the longest round after which this node still sends a message
 *     (RCT), which is 1.2 times a round with no message
 * @param minFrameIntervalMicros the gap that all members leave between frames, which is the largest
 *     that any of them asks for (MFT)
 * @param rounds how many rounds of the token this node has seen since its start. It wraps, and is
 *     for the gateway's own use.
 */
public record RingStatus(
    int nodeCount,
    int tokenHolder,
    double refreshCycleMillis,
    double minRefreshCycleMillis,
    double maxRefreshCycleMillis,
    double allowableRefreshCycleMillis,
    int minFrameIntervalMicros,
    @Internal int rounds) {
  @Internal
  public RingStatus {}

  /** Makes a table in which no round has been counted. */
  public RingStatus(
      int nodeCount,
      int tokenHolder,
      double refreshCycleMillis,
      double minRefreshCycleMillis,
      double maxRefreshCycleMillis,
      double allowableRefreshCycleMillis,
      int minFrameIntervalMicros) {
    this(
        nodeCount,
        tokenHolder,
        refreshCycleMillis,
        minRefreshCycleMillis,
        maxRefreshCycleMillis,
        allowableRefreshCycleMillis,
        minFrameIntervalMicros,
        0);
  }
}
