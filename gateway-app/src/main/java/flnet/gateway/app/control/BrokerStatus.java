package flnet.gateway.app.control;

import flnet.gateway.core.Internal;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * How the connection to the MQTT broker is. {@code status --json} prints it, so the names of its
 * components are promised.
 *
 * @param publishing whether values are going out, as they are not while the primary host is away
 * @param buffered how many values wait to be sent as history
 * @param dropped how many values were lost since the start
 * @param problems what an engineer should look at, with the cause and the fix
 */
@Internal
public record BrokerStatus(
    String broker,
    String format,
    boolean connected,
    boolean publishing,
    long buffered,
    long dropped,
    List<String> problems) {
  /** Returns this status with its problems translated. */
  public BrokerStatus said(UnaryOperator<String> say) {
    return new BrokerStatus(
        broker,
        format,
        connected,
        publishing,
        buffered,
        dropped,
        problems.stream().map(say).toList());
  }
}
