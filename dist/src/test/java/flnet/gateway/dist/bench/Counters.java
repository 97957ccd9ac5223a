package flnet.gateway.dist.bench;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import com.hivemq.client.mqtt.mqtt5.message.publish.Mqtt5Publish;
import flnet.gateway.dist.BrokerClient;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload;

/**
 * Follows the tags of {@link Tags#onEachWord}, which count up, through Sparkplug's or JSON's
 * messages.
 */
final class Counters implements Consumer<Mqtt5Publish> {
  final AtomicIntegerArray last;
  final AtomicLong received = new AtomicLong();
  final AtomicLong bytes = new AtomicLong();

  /** How often a live value was not its predecessor plus one. */
  final AtomicLong skips = new AtomicLong();

  Counters(int words) {
    last = new AtomicIntegerArray(words);
  }

  @Override
  public void accept(Mqtt5Publish message) {
    String topic = message.getTopic().toString();
    bytes.addAndGet(message.getPayload().map(ByteBuffer::remaining).orElse(0));
    if (topic.contains("/DDATA/") || topic.contains("/DBIRTH/")) {
      for (Payload.Metric metric : BrokerClient.decode(message).getMetricsList()) {
        if (!metric.getIsHistorical() && !metric.getIsNull()) {
          take(metric.getName(), metric.getIntValue());
        }
      }
    } else if (topic.contains("/tags/")) {
      JsonElement value =
          JsonParser.parseString(new String(message.getPayloadAsBytes(), StandardCharsets.UTF_8))
              .getAsJsonObject()
              .get("value");
      if (!value.isJsonNull()) {
        take(topic, value.getAsInt());
      }
    }
  }

  private void take(String name, int value) {
    int before = last.getAndSet(Integer.parseInt(name.substring(name.lastIndexOf('W') + 1)), value);
    received.incrementAndGet();
    skips.addAndGet(value == (before + 1 & 0xFFFF) ? 0 : 1);
  }
}
