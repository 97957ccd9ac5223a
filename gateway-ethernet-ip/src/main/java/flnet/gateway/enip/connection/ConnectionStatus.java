package flnet.gateway.enip.connection;

import flnet.gateway.core.Internal;
import java.net.InetAddress;

/**
 * How one class 1 connection is.
 *
 * @param intervalMicros how often the input is sent (RPI)
 * @param timeoutMillis how long the scanner may be silent
 */
@Internal
public record ConnectionStatus(
    String window,
    Kind kind,
    InetAddress scanner,
    long intervalMicros,
    long timeoutMillis,
    boolean multicast,
    State state) {
  /** What the scanner last sent. A heartbeat counts as run. */
  public enum State {
    WAITING,
    IDLE,
    RUN
  }
}
