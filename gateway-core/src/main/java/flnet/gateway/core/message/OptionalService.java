package flnet.gateway.core.message;

import flnet.gateway.core.Internal;
import flnet.gateway.core.wire.TransactionCode;
import java.util.Set;

/** Services that let any node on the wire read or change this one, and so are off by default. */
public enum OptionalService {
  /** Other nodes may read byte and word blocks from this node's {@link Device}. */
  BLOCK_READ,
  /** Other nodes may write byte and word blocks to this node's {@link Device}. */
  BLOCK_WRITE,
  /** Other nodes may change this node's name and areas. */
  PARAMETER_WRITE,
  /** Other nodes may switch this node's status between RUN and STOP. */
  START_STOP,
  /**
   * A tool may have this node leave the ring and join it again. Only the command server offers it.
   */
  RESET;

  /** Returns whether these services allow a request with this code. Most codes need none. */
  @Internal
  public static boolean allow(Set<OptionalService> services, int code) {
    return switch (code) {
      case TransactionCode.BYTE_READ, TransactionCode.WORD_READ -> services.contains(BLOCK_READ);
      case TransactionCode.BYTE_WRITE, TransactionCode.WORD_WRITE -> services.contains(BLOCK_WRITE);
      case TransactionCode.PARAMETER_WRITE -> services.contains(PARAMETER_WRITE);
      case TransactionCode.START, TransactionCode.STOP -> services.contains(START_STOP);
      case TransactionCode.RESET -> services.contains(RESET);
      default -> true;
    };
  }
}
