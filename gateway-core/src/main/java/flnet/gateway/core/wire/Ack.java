package flnet.gateway.core.wire;

import flnet.gateway.core.Internal;

/**
 * One entry of an ACK block: the answer of a message's receiver.
 *
 * @param code the message's TCD
 * @param status one of the constants
 * @param node the message's sender
 * @param sequenceVersion the message's V_SEQ
 * @param sequence the message's SEQ
 */
@Internal
public record Ack(int code, int status, int node, int sequenceVersion, int sequence) {
  public static final int ACCEPTED = 1;
  public static final int BUFFER_FULL = 2;
  public static final int NOT_INITIALISED = 3;
  public static final int VERSION_MISMATCH = 5;
  public static final int FORMAT_ERROR = 6;

  /** The answer to a message frame. */
  public static Ack of(Frame message, int status) {
    return new Ack(
        message.code(), status, message.sender(), message.sequenceVersion(), message.sequence());
  }

  /** Whether both answer the same message, whatever they say of it. */
  public boolean answersSameMessage(Ack other) {
    return code == other.code
        && node == other.node
        && sequenceVersion == other.sequenceVersion
        && sequence == other.sequence;
  }

  /** The status in words. */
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
