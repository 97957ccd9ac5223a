package flnet.gateway.core.table;

/** Whether this node can exchange messages. */
public enum MessagingState {
  /** The ring's ACK layout is not confirmed yet. Requests go out; ACKs may be held back. */
  CHECKING,
  ON,
  /** The ring's ACK blocks fit no known layout. Cyclic exchange goes on. */
  OFF
}
