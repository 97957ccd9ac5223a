package flnet.gateway.core.message;

/** Services that let any node on the wire read or change this one, and so are off by default. */
public enum OptionalService {
  /** Other nodes may read byte and word blocks from this node's {@link Device}. */
  BLOCK_READ,
  /** Other nodes may write byte and word blocks to this node's {@link Device}. */
  BLOCK_WRITE,
  /** Other nodes may change this node's name and areas. */
  PARAMETER_WRITE,
  /** Other nodes may switch this node's status between RUN and STOP. */
  START_STOP
}
