package flnet.gateway.core.wire;

import flnet.gateway.core.Internal;

/** The three UDP ports that a node listens on. Every frame is sent from {@link #SOURCE}. */
@Internal
public enum Port {
  /** The port for tokens and cyclic frames. */
  CYCLIC(55000),
  MESSAGE(55001),
  /** The port for triggers, participation requests and solicitations. */
  JOIN(55002);

  public static final int SOURCE = 55003;

  /** The UDP and TCP port of the command server. JEM 1480 names none, so the number is inferred. */
  public static final int COMMANDS = 55004;

  private final int number;

  Port(int number) {
    this.number = number;
  }

  public int number() {
    return number;
  }

  /** Whether frames with this TCD belong on this port. Unknown codes belong on none. */
  public boolean carries(int code) {
    return switch (this) {
      case CYCLIC -> code == TransactionCode.TOKEN || code == TransactionCode.CYCLIC;
      case MESSAGE ->
          TransactionCode.isTransparent(code)
              || TransactionCode.isRequest(code)
              || TransactionCode.isResponse(code);
      case JOIN ->
          code == TransactionCode.TRIGGER
              || code == TransactionCode.PARTICIPATION_REQUEST
              || code == TransactionCode.SOLICITATION;
    };
  }
}
