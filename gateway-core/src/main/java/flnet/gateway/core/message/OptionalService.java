package flnet.gateway.core.message;

/** Services that let any node on the wire read or change this one, and so are off by default. */
public enum OptionalService {
  BLOCK_READ,
  BLOCK_WRITE,
  PARAMETER_WRITE,
  START_STOP
}
