package flnet.gateway.core.table;

/** Where this node stands with the ring. */
public enum NodeState {
  /** Not started, stopped, or its address is not on this machine. */
  OFFLINE,
  /** Listening for a token. */
  LISTENING,
  /** No token was heard: forming a new ring with whoever else is there. */
  FORMING,
  /** A ring is running: watching it, then asking to join. */
  JOINING,
  IN_RING,
  /** Another node has this node's number, so this one stays silent. */
  DUPLICATE_NODE_NUMBER,
  /** The ring uses token mode 0, so this node stays silent. */
  TOKEN_MODE_MISMATCH,
  /** Monitor mode, and the ring is heard. */
  MONITORING,
  /** Its turn would not fit its token watchdog on this ring, so it stays silent until it does. */
  TURN_TOO_LONG
}
