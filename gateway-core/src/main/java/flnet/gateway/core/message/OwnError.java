package flnet.gateway.core.message;

import flnet.gateway.core.Internal;
import flnet.gateway.core.wire.Message;

/** This node's error codes. Each goes out as one little-endian word. */
@Internal
public enum OwnError {
  BAD_REQUEST(1),
  BAD_ADDRESS(2),
  /** A tool asks for changes faster than the command server makes them. */
  BUSY(3);

  private final int code;

  OwnError(int code) {
    this.code = code;
  }

  public Message responseTo(Message request) {
    return request.response(Message.ERROR, (byte) code, (byte) 0);
  }
}
