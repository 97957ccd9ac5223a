package flnet.gateway.core.memory;

/** How far words of common memory can be trusted. It follows from their owner's state. */
public enum Quality {
  /** The owner is in the ring and running, and says that its data is valid. */
  GOOD,
  /** The owner is in STOP; the words hold what it last set. */
  STOPPED,
  /** The owner is in ALARM, has an upper-layer error, or says that its data is not valid. */
  DEVICE_FAILURE,
  /** The owner left, or this node no longer hears the ring. */
  NO_COMMUNICATION,
  /** No owner, or none of its data, has been seen yet. */
  WAITING_FOR_DATA,
  /** The words have more than one owner, or only some of them have one. */
  CONFIGURATION_ERROR;

  /** Whether words of this quality are shown with their value. */
  public boolean hasValue() {
    return this == GOOD || this == STOPPED;
  }
}
