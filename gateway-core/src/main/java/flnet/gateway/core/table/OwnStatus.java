package flnet.gateway.core.table;

/**
 * The own-node table.
 *
 * @param entry what this node tells the others; its areas are empty after an overlap
 * @param waitingForPeers it asked to form a ring and nobody answered
 * @param tokenWatchdogError it overran its token watchdog at least once since the log was cleared
 */
public record OwnStatus(
    NodeEntry entry,
    NodeState state,
    boolean waitingForPeers,
    boolean duplicateNodeNumber,
    boolean addressOverlap,
    boolean tokenModeMismatch,
    boolean tokenWatchdogError,
    MessagingState messaging) {

  public boolean inRing() {
    return state == NodeState.IN_RING;
  }

  /** In the ring or, in monitor mode, hearing it. */
  public boolean ringHeard() {
    return state == NodeState.IN_RING || state == NodeState.MONITORING;
  }
}
