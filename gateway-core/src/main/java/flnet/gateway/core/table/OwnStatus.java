package flnet.gateway.core.table;

/**
 * The own-node table: where this node stands with the ring, and what has gone wrong.
 *
 * @param entry what this node tells the others; its areas are empty after an overlap
 * @param state how far this node has come in joining, or why it stays out
 * @param ringHeard whether this node is in the ring or monitors it, and has heard another node in
 *     the last 700 ms
 * @param waitingForPeers whether this node asked to form a ring and nobody answered
 * @param duplicateNodeNumber whether this node fell silent because another device has its number
 * @param addressOverlap whether this node gave up its areas because they overlap another node's
 * @param tokenModeMismatch whether this node stays silent because the ring uses token mode 0
 * @param tokenWatchdogError whether this node has overrun its token watchdog, or stayed out because
 *     it would have, since the log was cleared
 * @param messaging whether this node can exchange messages
 * @param realTime whether the ring thread has a real-time priority at present
 * @param rejoinDelayMillis how long this node holds back from the ring after being dropped
 *     repeatedly, at most 60,000; 0 once it is a member again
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
  /** Makes the table of a node that has an ordinary priority and no rejoin delay. */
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

  /** Returns whether this node is a member of the ring. In monitor mode it never is. */
  public boolean inRing() {
    return state == NodeState.IN_RING;
  }

  /** Returns a copy of this table in which {@link #ringHeard} is false. */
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
