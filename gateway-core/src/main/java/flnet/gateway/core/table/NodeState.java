package flnet.gateway.core.table;

/** Where this node stands with the ring. */
public enum NodeState {
  /** The node has not been started, has been stopped, or has an address that this machine lacks. */
  OFFLINE,
  /** The node listens for a token, to find out whether a ring is running. */
  LISTENING,
  /** The node heard no token, and is forming a new ring with whoever else is there. */
  FORMING,
  /** The node has found a running ring. It watches some rounds, and then asks to join. */
  JOINING,
  /** The node is a member of the ring, and takes its turns. */
  IN_RING,
  /** Another node has this node's number, so this one stays silent. */
  DUPLICATE_NODE_NUMBER,
  /** The ring uses token mode 0, so this node stays silent. */
  TOKEN_MODE_MISMATCH,
  /** The node is in monitor mode, and hears the ring. */
  MONITORING,
  /**
   * The node's turn would not fit its token watchdog on this ring, so the node stays silent until
   * it would.
   */
  TURN_TOO_LONG
}
