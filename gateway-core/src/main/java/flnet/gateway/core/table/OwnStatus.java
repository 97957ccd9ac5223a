package flnet.gateway.core.table;

/**
 * The own-node table.
 *
 * @param entry what this node tells the others; its areas are empty after an overlap
 * @param ringHeard it is in the ring or monitors it, and has heard another node lately
 * @param waitingForPeers it asked to form a ring and nobody answered
 * @param tokenWatchdogError it overran its token watchdog at least once since the log was cleared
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
    MessagingState messaging) {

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
        messaging);
  }
}
