package flnet.gateway.mqtt;

import com.google.protobuf.InvalidProtocolBufferException;
import flnet.gateway.mqtt.link.Message;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload.Metric;

/**
 * Reads and writes Sparkplug's payloads with the classes that Tahu has generated from the
 * specification's schema.
 */
abstract class OnSparkplug extends OnBroker {
  static final String NCMD = "spBv1.0/Plant1/NCMD/PressShop";
  static final String DCMD = "spBv1.0/Plant1/DCMD/PressShop/line1";

  static Payload decode(Message message) {
    try {
      return Payload.parseFrom(message.payload());
    } catch (InvalidProtocolBufferException e) {
      throw new AssertionError(e);
    }
  }

  static String type(Message message) {
    return message.topic().split("/", -1)[2];
  }

  List<String> types() {
    return broker.messages.stream().map(OnSparkplug::type).toList();
  }

  List<Message> messages(String type) {
    return broker.messages.stream().filter(message -> type(message).equals(type)).toList();
  }

  List<Metric> metrics(String type) {
    return messages(type).stream()
        .flatMap(message -> decode(message).getMetricsList().stream())
        .toList();
  }

  List<Metric> metrics(String type, String name) {
    return metrics(type).stream().filter(metric -> metric.getName().equals(name)).toList();
  }

  /** Returns the values of the tag Count that were sent in data, as live or as historical. */
  List<Integer> counts(boolean historical) {
    return metrics("DDATA", "Count").stream()
        .filter(metric -> metric.getIsHistorical() == historical && !metric.getIsNull())
        .map(Metric::getIntValue)
        .toList();
  }

  static Payload.PropertyValue property(Metric metric, String key) {
    return metric.getProperties().getValues(metric.getProperties().getKeysList().indexOf(key));
  }

  static long birthSequence(Message message) {
    return decode(message).getMetricsList().stream()
        .filter(metric -> metric.getName().equals("bdSeq"))
        .findFirst()
        .orElseThrow()
        .getLongValue();
  }

  byte[] command(Metric.Builder... metrics) {
    Payload.Builder payload = Payload.newBuilder().setTimestamp(time.epochMillis());
    Stream.of(metrics).forEach(payload::addMetrics);
    return payload.build().toByteArray();
  }

  static Metric.Builder rebirth(boolean value) {
    return Metric.newBuilder()
        .setName("Node Control/Rebirth")
        .setDatatype(11)
        .setBooleanValue(value);
  }

  void askForRebirth() {
    broker.deliver(NCMD, command(rebirth(true)), false);
  }
}
