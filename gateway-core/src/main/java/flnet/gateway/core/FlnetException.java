package flnet.gateway.core;

/** Why a write or a message failed. It is an answer from the ring, so it has no stack trace. */
public final class FlnetException extends RuntimeException {
  /** The cause. Unless a constant says otherwise, nothing was sent. */
  public enum Reason {
    /** This node is not a member of the ring. */
    NOT_IN_RING,
    /** This node only listens. */
    MONITOR_MODE,
    /** The words are outside this node's areas, or it gave the areas up after an overlap. */
    NOT_OWN_AREA,
    /**
     * The ring's ACK layout fits none that this node knows, or its turn has no room for a message.
     */
    MESSAGES_OFF,
    /** The destination is not in the ring. */
    NODE_ABSENT,
    /** A bounded queue is full. */
    QUEUE_FULL,
    /** The request waited too long for its turn. */
    EXPIRED,
    /** The destination's ACK refused the message, so it did not act on it. */
    REFUSED,
    /** The destination answered that it does not have the service. */
    NOT_IMPLEMENTED,
    /** The destination answered with an {@linkplain #errorCode() error code}. */
    DEVICE_ERROR,
    /** The response does not fit the request. The outcome is unknown. */
    BAD_RESPONSE,
    /** It went out, wholly or in part, and nothing confirmed it. The outcome is unknown. */
    NO_ANSWER
  }

  private final Reason reason;
  private final byte[] errorCode;

  public FlnetException(Reason reason, String message) {
    this(reason, message, new byte[0]);
  }

  public FlnetException(Reason reason, String message, byte[] errorCode) {
    super(message, null, false, false);
    this.reason = reason;
    this.errorCode = errorCode.clone();
  }

  public Reason reason() {
    return reason;
  }

  /** The vendor's error code as it came off the wire; empty unless the reason is DEVICE_ERROR. */
  public byte[] errorCode() {
    return errorCode.clone();
  }
}
