package flnet.gateway.core;

/**
 * Tells why a write or a message failed. It reports an answer from the ring and not a fault in the
 * program, so it has no stack trace.
 */
public final class FlnetException extends RuntimeException {
  /**
   * The cause of a failure. The request had no effect, except where a constant says that the
   * outcome is unknown or that the destination reported an error.
   */
  public enum Reason {
    /** This node is not a member of the ring. */
    NOT_IN_RING,
    /** This node is in monitor mode, in which it only listens. */
    MONITOR_MODE,
    /**
     * The words are outside this node's areas or are a slave's status, the node gave the areas up
     * after an overlap, or a slave does not match the configuration.
     */
    NOT_OWN_AREA,
    /**
     * This node sends no messages, because the ring's ACK layout fits none that it knows, or
     * because its turn has no room for a message.
     */
    MESSAGES_OFF,
    /** The destination is not in the ring. */
    NODE_ABSENT,
    /** Too many writes or requests are waiting already. */
    QUEUE_FULL,
    /** The request waited too long for its turn. */
    EXPIRED,
    /**
     * The destination's ACK refused the message, so it did not act on it; or a slave is not in a
     * state to take an output or a command.
     */
    REFUSED,
    /** The destination answered that it does not have the service. */
    NOT_IMPLEMENTED,
    /** The destination answered with an {@linkplain #errorCode() error code}. */
    DEVICE_ERROR,
    /** The response does not fit the request. The outcome is unknown. */
    BAD_RESPONSE,
    /**
     * The request went out, wholly or in part, and nothing confirmed it. The outcome is unknown.
     */
    NO_ANSWER
  }

  private final Reason reason;
  private final byte[] errorCode;

  /** Makes a failure that has no error code. */
  public FlnetException(Reason reason, String message) {
    this(reason, message, new byte[0]);
  }

  /** Makes a failure with a copy of the error code that a device sent. */
  public FlnetException(Reason reason, String message, byte[] errorCode) {
    super(message, null, false, false);
    this.reason = reason;
    this.errorCode = errorCode.clone();
  }

  /** Returns the cause, which also tells whether the request may have taken effect. */
  public Reason reason() {
    return reason;
  }

  /**
   * Returns a copy of the vendor's error code, as it came off the wire. It is empty unless the
   * reason is {@link Reason#DEVICE_ERROR}, or is {@link Reason#NO_ANSWER} because the device
   * refused a later part of a long block write.
   */
  public byte[] errorCode() {
    return errorCode.clone();
  }
}
