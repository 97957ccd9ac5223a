package flnet.gateway.enip.wire;

import flnet.gateway.core.Internal;

/**
 * Ends a request with a status other than success. It is an answer and no fault, so it has no stack
 * trace.
 */
@Internal
public final class RefusalException extends RuntimeException {
  private final Status status;
  private final byte[] detail;

  public RefusalException(Status status) {
    this(status, "The request is malformed. Check the scanner's settings.");
  }

  /** Makes a refusal whose cause and fix an engineer is told. */
  public RefusalException(Status status, String why) {
    this(status, why, new Bytes());
  }

  /** Makes a refusal with whole words that follow the extended status, such as the right size. */
  public RefusalException(Status status, String why, Bytes detail) {
    super(why, null, false, false);
    this.status = status;
    this.detail = detail.toArray();
  }

  public Status status() {
    return status;
  }

  public Reply reply(byte[] data) {
    return new Reply(status, detail, data, null);
  }
}
