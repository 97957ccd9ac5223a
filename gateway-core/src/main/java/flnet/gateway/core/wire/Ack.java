package flnet.gateway.core.wire;

import flnet.gateway.core.Internal;

/**
 * One entry of an ACK block, with which a node acknowledges a message that it has received.
 *
 * @param code the message's transaction code (TCD), 16 bits
 * @param status {@link #ACCEPTED}, or the reason for a refusal; 8 bits
 * @param node the number of the message's sender
 * @param sequenceVersion the message's V_SEQ, 32 bits
 * @param sequence the message's SEQ, 32 bits
 */
@Internal
public record Ack(int code, int status, int node, int sequenceVersion, int sequence) {
  public static final int ACCEPTED = 1;
  public static final int BUFFER_FULL = 2;
  public static final int NOT_INITIALISED = 3;
  public static final int VERSION_MISMATCH = 5;
  public static final int FORMAT_ERROR = 6;

  /** Returns the ACK that answers a message frame with this status. */
  public static Ack of(Frame message, int status) {
    return new Ack(
        message.code(), status, message.sender(), message.sequenceVersion(), message.sequence());
  }

  /** Returns whether both ACKs answer the same message, whatever their statuses. */
  public boolean answersSameMessage(Ack other) {
    return code == other.code
        && node == other.node
        && sequenceVersion == other.sequenceVersion
        && sequence == other.sequence;
  }

  /** Returns the status in words, such as "buffer full". */
  public String statusText() {
    return switch (status) {
      case ACCEPTED -> "accepted";
      case BUFFER_FULL -> "buffer full";
      case NOT_INITIALISED -> "not initialised";
      case VERSION_MISMATCH -> "sequence version mismatch";
      case FORMAT_ERROR -> "format error";
      default -> "status " + status;
    };
  }
}
