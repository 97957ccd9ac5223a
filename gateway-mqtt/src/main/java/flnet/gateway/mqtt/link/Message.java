package flnet.gateway.mqtt.link;

import flnet.gateway.core.Internal;
import io.netty.buffer.ByteBufUtil;

/**
 * One MQTT message.
 *
 * @param qos 0, or 1 if the broker acknowledges it
 */
@Internal
public record Message(String topic, byte[] payload, int qos, boolean retained) {
  /**
   * The packet's type takes 1 byte, its length up to 4, the topic's length 2, the id 2 and the
   * properties' length 1.
   */
  private static final int HEADER_BYTES = 10;

  /** Returns the most bytes that the message's packet can take. */
  public int packetBytes() {
    return HEADER_BYTES + ByteBufUtil.utf8Bytes(topic) + payload.length;
  }
}
