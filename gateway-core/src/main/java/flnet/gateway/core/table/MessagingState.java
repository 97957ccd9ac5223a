package flnet.gateway.core.table;

/** Whether this node can exchange messages. */
public enum MessagingState {
  /**
   * The ring's ACK layout is not confirmed yet. This node sends requests, but may hold back its own
   * ACKs.
   */
  CHECKING,
  /** The ring's ACK layout has been confirmed, or was given in the settings. */
  ON,
  /**
   * This node sends no requests, because the ring's ACK blocks fit no known layout or its turn has
   * no room for a message. Cyclic exchange goes on.
   */
  OFF
}
