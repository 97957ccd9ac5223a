package flnet.gateway.mqtt;

import flnet.gateway.core.Internal;
import java.util.List;

/**
 * How the face is at one moment.
 *
 * @param connected whether the broker has accepted the connection
 * @param publishing whether values are going out, as they are not while the primary host is away
 * @param buffered how many values wait to be sent as history
 * @param dropped how many values were lost since the start
 * @param problems what an engineer should look at, with the cause and the fix
 */
@Internal
public record MqttStatus(
    boolean connected, boolean publishing, long buffered, long dropped, List<String> problems) {
  static final MqttStatus STARTING = new MqttStatus(false, false, 0, 0, List.of());
}
