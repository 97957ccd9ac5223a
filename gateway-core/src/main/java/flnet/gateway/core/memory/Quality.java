package flnet.gateway.core.memory;

/** How far words of common memory can be trusted. It follows from their owner's state. */
public enum Quality {
  /** The owner is in the ring and running, and says that its data is valid. */
  GOOD,
  /** The owner is in STOP; the words hold what it last set. */
  STOPPED,
  /** The owner is in ALARM, has an upper-layer error, or says that its data is not valid. */
  DEVICE_FAILURE,
  /**
   * The owner has left or has sent no usable data lately, or this node no longer hears the ring.
   */
  NO_COMMUNICATION,
  /** The words have no known owner, or none of the owner's data has been seen yet. */
  WAITING_FOR_DATA,
  /**
   * The words have several owners, only some of them have one, or their owner claims words that it
   * may not have.
   */
  CONFIGURATION_ERROR,
  /**
   * The words are the points of a configured slave of remote I/O, which is in the ring but not
   * running.
   */
  OUT_OF_SERVICE;

  /** Returns whether words of this quality have a usable value, as only GOOD and STOPPED do. */
  public boolean hasValue() {
    return this == GOOD || this == STOPPED;
  }
}
