package flnet.gateway.mqtt.link;

import flnet.gateway.core.Internal;

/**
 * Why a link has ended.
 *
 * @param text the cause and the fix, in sentences for the user
 */
@Internal
public record Failure(Kind kind, String text) {
  /** How far the link came. */
  public enum Kind {
    /** The broker got no CONNECT packet. */
    UNREACHED,
    /** The broker closed the connection and gave no reason. */
    CLOSED,
    /** The broker got the CONNECT packet, and the cause is known. */
    OTHER
  }
}
