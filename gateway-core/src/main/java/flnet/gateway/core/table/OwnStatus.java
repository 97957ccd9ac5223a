package flnet.gateway.core.table;

/**
 * The own-node table.
 *
 * @param entry what this node tells the others; its areas are empty after an overlap
 * @param ringHeard it is in the ring or monitors it, and has heard another node lately
 * @param waitingForPeers it asked to form a ring and nobody answered
 * @param tokenWatchdogError it overran its token watchdog at least once since the log was cleared
 * @param realTime its ring thread has a real-time priority at present
 * @param rejoinDelayMillis how long it holds back from the ring after being dropped repeatedly; 0
 *     once it is a member again
 */
public record OwnStatus(
    NodeEntry entry,
    NodeState state,
    boolean ringHeard,
    boolean waitingForPeers,
    boolean duplicateNodeNumber,
    boolean addressOverlap,
    boolean tokenModeMismatch,
    boolean tokenWatchdogError,
    MessagingState messaging,
    boolean realTime,
    int rejoinDelayMillis) {
  /** The table of a node that has an ordinary priority and is not holding back. */
  public OwnStatus(
      NodeEntry entry,
      NodeState state,
      boolean ringHeard,
      boolean waitingForPeers,
      boolean duplicateNodeNumber,
      boolean addressOverlap,
      boolean tokenModeMismatch,
      boolean tokenWatchdogError,
      MessagingState messaging) {
    this(
        entry,
        state,
        ringHeard,
        waitingForPeers,
        duplicateNodeNumber,
        addressOverlap,
        tokenModeMismatch,
        tokenWatchdogError,
        messaging,
        false,
        0);
  }

  public boolean inRing() {
    return state == NodeState.IN_RING;
  }

  /** The same, on a ring that has gone quiet. */
  public OwnStatus unheard() {
    return new OwnStatus(
        entry,
        state,
        false,
        waitingForPeers,
        duplicateNodeNumber,
        addressOverlap,
        tokenModeMismatch,
        tokenWatchdogError,
        messaging,
        realTime,
        rejoinDelayMillis);
  }
}
