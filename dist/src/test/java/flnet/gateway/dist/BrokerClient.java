package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.protobuf.InvalidProtocolBufferException;
import com.hivemq.client.mqtt.MqttGlobalPublishFilter;
import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.mqtt5.Mqtt5BlockingClient;
import com.hivemq.client.mqtt.mqtt5.Mqtt5Client;
import com.hivemq.client.mqtt.mqtt5.message.publish.Mqtt5Publish;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload;

/** A consumer that subscribes to every topic of a broker, and can send commands. */
public final class BrokerClient implements AutoCloseable {
  private final List<Mqtt5Publish> messages = new CopyOnWriteArrayList<>();
  private final Mqtt5BlockingClient client;

  /** Connects, and keeps each message. */
  BrokerClient(Mosquitto broker) {
    client = connect(broker, messages::add);
  }

  /** Connects, and gives each message to a listener in place of keeping it. */
  public BrokerClient(Mosquitto broker, Consumer<Mqtt5Publish> listener) {
    client = connect(broker, listener);
  }

  /** Decodes a payload by the classes that Tahu has generated from Sparkplug's schema. */
  public static Payload decode(Mqtt5Publish message) {
    try {
      return Payload.parseFrom(message.getPayloadAsBytes());
    } catch (InvalidProtocolBufferException e) {
      throw new AssertionError(e);
    }
  }

  public void publish(String topic, byte[] payload, boolean retained) {
    client
        .publishWith()
        .topic(topic)
        .payload(payload)
        .qos(MqttQos.AT_LEAST_ONCE)
        .retain(retained)
        .send();
  }

  void publish(String topic, String payload, boolean retained) {
    publish(topic, payload.getBytes(StandardCharsets.UTF_8), retained);
  }

  /** Returns the messages so far whose topics hold a text. */
  List<Mqtt5Publish> on(String part) {
    return messages.stream()
        .filter(message -> message.getTopic().toString().contains(part))
        .toList();
  }

  List<String> texts(String part) {
    return on(part).stream()
        .map(message -> new String(message.getPayloadAsBytes(), StandardCharsets.UTF_8))
        .toList();
  }

  /** Waits for the nth message whose topic holds a text, counting from 1. */
  Mqtt5Publish awaitOn(String part, int nth) {
    return await(nth + " of " + part)
        .atMost(Launched.PATIENCE)
        .until(() -> on(part), found -> found.size() >= nth)
        .get(nth - 1);
  }

  void awaitText(String part, String text) {
    await()
        .atMost(Launched.PATIENCE)
        .untilAsserted(() -> assertThat(texts(part)).anyMatch(payload -> payload.contains(text)));
  }

  /**
   * Waits until Sparkplug's births and data have had these values of a whole-numbered metric, live
   * or as history.
   */
  void awaitValues(String name, boolean historical, Integer... values) {
    await()
        .atMost(Launched.PATIENCE)
        .untilAsserted(
            () ->
                assertThat(
                        Stream.concat(on("/DBIRTH/").stream(), on("/DDATA/").stream())
                            .flatMap(message -> decode(message).getMetricsList().stream())
                            .filter(
                                metric ->
                                    metric.getName().equals(name)
                                        && metric.getIsHistorical() == historical
                                        && !metric.getIsNull())
                            .map(Payload.Metric::getIntValue))
                    .containsSubsequence(values));
  }

  @Override
  public void close() {
    client.toAsync().disconnect().exceptionally(brokerGone -> null).join();
  }

  private static Mqtt5BlockingClient connect(Mosquitto broker, Consumer<Mqtt5Publish> listener) {
    Mqtt5BlockingClient made =
        Mqtt5Client.builder().serverHost("127.0.0.1").serverPort(broker.port).buildBlocking();
    made.toAsync().publishes(MqttGlobalPublishFilter.ALL, listener);
    made.connect();
    made.subscribeWith().topicFilter("#").qos(MqttQos.AT_MOST_ONCE).send();
    return made;
  }
}
