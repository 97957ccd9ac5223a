package flnet.gateway.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.core.tag.Write;
import flnet.gateway.core.tag.timeline.VirtualTime;
import flnet.gateway.fuzz.FuzzTarget;
import flnet.gateway.mqtt.json.JsonPayloads;
import flnet.gateway.mqtt.settings.MqttSettings;
import java.util.List;
import java.util.Random;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload.Metric;

/**
 * No payload from the broker makes either format throw, act twice, or leave a JSON write
 * unanswered.
 */
class MqttCommandFuzzTest extends FuzzTarget {
  private static final long NOW = new VirtualTime().epochMillis() + 100;
  private static final List<Tag> TAGS =
      List.of(
          ScriptedNetwork.tag("A", Format.of(TagType.INT64)).writable().build(),
          ScriptedNetwork.tag("B", Format.of(TagType.BOOL).withCount(3)).writable().build(),
          ScriptedNetwork.tag("C", Format.string(4).withCount(2)).writable().build());

  private final Rig sparkplug = new Rig(MqttSettings.Format.SPARKPLUG);
  private final Rig json = new Rig(MqttSettings.Format.JSON);

  /** A connected face whose clock stands still. */
  private static final class Rig {
    private final MqttSettings.Format format;
    private VirtualTime time;
    private ScriptedBroker broker;
    private ScriptedNetwork line;
    private int uses;

    Rig(MqttSettings.Format format) {
      this.format = format;
    }

    /** Delivers a payload twice, and returns what it wrote. */
    List<Write.Value> deliver(String topic, byte[] payload) {
      // A new face forgets the commands that it has seen, of which it takes only so many.
      if (uses++ % 5000 == 0) {
        connect();
      }
      line.written.clear();
      broker.messages.clear();
      broker.deliver(topic, payload, false);
      List<Write.Value> written = List.copyOf(line.written);
      broker.deliver(topic, payload, false);
      time.pass(0);
      assertThat(line.written).isEqualTo(written);
      return written;
    }

    private void connect() {
      Settings settings = new Settings();
      settings.format = format;
      settings.writes = true;
      settings.primaryHost = format == MqttSettings.Format.JSON ? null : "H";
      time = new VirtualTime();
      broker = new ScriptedBroker(time);
      line = new ScriptedNetwork("line1", time, TAGS);
      new Publisher(
              settings.build(), List.of(line), folder(), broker, time, Runnable::run, new Random(1))
          .start();
      time.pass(100);
    }
  }

  @Override
  protected List<byte[]> seeds() {
    return List.of(
        Payload.newBuilder()
            .setTimestamp(NOW)
            .addMetrics(
                Metric.newBuilder().setName("A").setDatatype(4).setTimestamp(NOW).setLongValue(-7))
            .addMetrics(
                Metric.newBuilder()
                    .setName("B")
                    .setDatatype(32)
                    .setBytesValue(ByteString.fromHex("03000000a0")))
            .addMetrics(
                Metric.newBuilder().setName("C").setBytesValue(ByteString.copyFromUtf8("a\0b\0")))
            .build()
            .toByteArray(),
        Payload.newBuilder().addMetrics(OnSparkplug.rebirth(true)).build().toByteArray(),
        OnBroker.utf8("{\"value\":\"-7\",\"timestamp\":" + NOW + ",\"id\":\"a\",\"online\":true}"),
        OnBroker.utf8("{\"value\":[1.5e3,true,\"x\"],\"timestamp\":" + NOW + "}"));
  }

  @Override
  protected void check(byte[] input) {
    sparkplug.deliver(OnSparkplug.DCMD, input);
    assertThat(sparkplug.deliver(OnSparkplug.NCMD, input)).isEmpty();
    assertThat(sparkplug.deliver("spBv1.0/STATE/H", input)).isEmpty();
    json.deliver("flnet/Plant1/PressShop/write/line1/A", input);
    assertThat(json.broker.messages)
        .hasSize(2)
        .allMatch(answer -> JsonPayloads.object(answer.payload()).orElseThrow().has("result"));
  }

  @Override
  protected int mutations() {
    return 3000;
  }
}
