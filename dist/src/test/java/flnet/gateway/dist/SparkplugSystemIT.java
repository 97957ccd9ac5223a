package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.hivemq.client.mqtt.mqtt5.message.publish.Mqtt5Publish;
import java.io.IOException;
import java.util.Arrays;
import java.util.HexFormat;
import org.eclipse.tahu.message.SparkplugBPayloadDecoder;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Sparkplug through the built launcher and mosquitto, read and written by Tahu and by npm's
 * sparkplug-payload.
 */
class SparkplugSystemIT extends OnBroker {
  private static final String DCMD = "spBv1.0/G/DCMD/E/line1";
  private static final String TYPES =
      """
      Scaled { area = 2, word = 1, type = int16, scale = 0.5 }
      I16 { area = 2, word = 1, type = int16 }
      U16 { area = 2, word = 1 }
      I32 { area = 2, word = 1, type = int32 }
      U32 { area = 2, word = 1, type = uint32 }
      I64 { area = 2, word = 1, type = int64 }
      U64 { area = 2, word = 1, type = uint64 }
      F32 { area = 2, word = 7, type = float32 }
      F64 { area = 2, word = 5, type = float64 }
      Bcd { area = 2, word = 9, type = bcd16 }
      品番 { area = 2, word = 9, type = string, length = 2 }
      Flag { area = 2, word = 1, bit = 1 }
      Bits { area = 2, word = 1, bit = 0, count = 3 }
      Words { area = 2, word = 1, type = int16, count = 2 }
      Nobody { area = 2, word = 900 }
      """;

  private Mosquitto broker;
  private BrokerClient host;

  @BeforeEach
  void startBroker() throws IOException {
    broker = new Mosquitto(folder, "");
    host = new BrokerClient(broker);
  }

  @AfterEach
  void stopBroker() {
    host.close();
    broker.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"5", "3.1.1"})
  void bothDecodersReadEveryType(String version) throws Exception {
    site.edit(Site.TAGS, TYPES);
    publishTo(broker.url(), "version = \"" + version + "\"");
    try (Launched gateway = startInRing()) {
      site.send(
          (short) 0,
          (short) -2,
          (short) -1,
          (short) -1,
          (short) -1,
          (short) 0,
          (short) 0,
          (short) 0,
          (short) 0x4000,
          (short) 0x3231);
      host.awaitValues("Bcd", false, 3231);
      int births = host.on("/DBIRTH/").size();
      host.publish("spBv1.0/G/NCMD/E", encoded("Node Control/Rebirth", "Boolean", "true"), false);
      byte[] birth = host.awaitOn("/DBIRTH/", births + 1).getPayloadAsBytes();

      assertThat(new SparkplugBPayloadDecoder().buildFromByteArray(birth, null).getMetrics())
          .map(
              metric ->
                  metric.getName()
                      + " "
                      + metric.getDataType()
                      + " "
                      + (metric.getValue() instanceof Object[] array
                          ? Arrays.toString(array)
                          : metric.getValue()))
          .containsExactly(
              "Scaled Double -1.0",
              "I16 Int16 -2",
              "U16 UInt16 65534",
              "I32 Int32 -2",
              "U32 UInt32 4294967294",
              "I64 Int64 -2",
              "U64 UInt64 18446744073709551614",
              "F32 Float 2.0",
              "F64 Double 2.0",
              "Bcd UInt16 3231",
              "品番 String 12",
              "Flag Boolean true",
              "Bits BooleanArray [false, true, true]",
              "Words Int16Array [-2, -1]",
              "Nobody UInt16 null");
      assertThat(
              NodeClient.script("sparkplug.js")
                  .run("decode", HexFormat.of().formatHex(birth))
                  .orFail()
                  .replace(" 192 Good", "")
                  .lines())
          .containsExactly(
              "Scaled -1",
              "I16 -2",
              "U16 65534",
              "I32 -2",
              "U32 4294967294",
              // This library reads even its own Int64 as unsigned.
              "I64 18446744073709551614",
              "U64 18446744073709551614",
              "F32 2",
              "F64 2",
              "Bcd 3231",
              "品番 12",
              "Flag true",
              "Bits 0300000060",
              "Words feffffff",
              "Nobody null 0 Bad_WaitingForInitialData");

      gateway.stop().orFail();
      assertThat(BrokerClient.decode(host.awaitOn("/NDEATH/", 1)).getMetrics(0).getLongValue())
          .isZero();
      assertThat(host.on("/DDEATH/")).isEmpty();
      assertNoStackTrace(gateway);
    }
  }

  @Test
  void aLostRingAReloadAndAKillEachTellTheHost() throws Exception {
    publishTo(broker.url(), "");
    try (Launched gateway = startInRing()) {
      host.awaitValues("Count", false, 0);
      site.close();
      host.awaitOn("/DDEATH/", 1);
      site.restartPeer();
      host.awaitOn("/DBIRTH/", 2);

      site.edit("Count ", "Parts ");
      gateway.signal("HUP");
      host.awaitValues("Parts", false, 0);
      assertThat(host.on("/NDEATH/")).isEmpty();
      gateway.kill();
      assertThat(birthSequence(host.awaitOn("/NDEATH/", 1))).isZero();
    }
    try (Launched gateway = site.start()) {
      host.awaitOn("/NBIRTH/", 3);
      assertThat(host.on("/NBIRTH/"))
          .map(SparkplugSystemIT::birthSequence)
          .containsExactly(0L, 0L, 1L);
      assertNoStackTrace(gateway);
    }
  }

  @Test
  void onlyAFreshWellFormedCommandWrites() throws Exception {
    publishTo(broker.url(), "writes = true, write-max-age = 1m");
    host.publish(DCMD, encoded("Jog", "Int16", "1"), true);
    try (Launched gateway = startInRing()) {
      host.awaitValues("Jog", false, 0);
      host.publish(DCMD, encoded("Jog", "Int16", "2"), true);
      host.publish(DCMD, "no protobuf", false);
      host.publish(DCMD, new byte[300_000], false);
      host.publish(DCMD, new byte[3_000_000], false);
      host.publish(DCMD, encoded("Count", "Int16", "3"), false);
      byte[] good = encoded("Jog", "Int16", "-4");
      host.publish(DCMD, good, false);
      site.awaitOnRing(1025, -4);
      host.awaitValues("Jog", false, -4);
      host.publish(DCMD, good, false);

      await()
          .atMost(Launched.PATIENCE)
          .untilAsserted(
              () ->
                  assertThat(
                          audit()
                              .lines()
                              .filter(line -> line.contains("user=\"mqtt\""))
                              .map(
                                  line ->
                                      line.replaceAll(".* value=(\\S+) result=(\\S+).*", "$1 $2")))
                      .containsExactlyInAnyOrder(
                          "1 Bad_RequestNotAllowed",
                          "2 Bad_RequestNotAllowed",
                          "null Bad_DecodingError",
                          "null Bad_RequestTooLarge",
                          "3 Bad_NotWritable",
                          "-4 Good",
                          "-4 Bad_RequestNotAllowed"));
      assertThat(host.on("/NBIRTH/")).hasSize(1);
      assertNoStackTrace(gateway);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void whatChangedWhileTheBrokerWasKilledOrFrozenFollowsAsHistory(boolean frozen) throws Exception {
    publishTo(broker.url(), "primary-host = Scada, interval = 0, keep-alive = 2s");
    try (Launched gateway = startInRing();
        UaClient client = site.connect(gateway)) {
      gateway.awaitLine("The primary host Scada is not online");
      state(true, 1);
      host.awaitValues("Count", false, 0);
      if (frozen) {
        broker.freeze();
      } else {
        broker.kill();
      }
      count(1, 2, 3);
      gateway.awaitLine(frozen ? "has stopped answering" : "has closed the connection");
      count(4, 5);
      client.awaitValue(Site.COUNT, (short) 5);
      anyone.get("/health").ok();

      if (frozen) {
        broker.kill();
      }
      broker.start();
      host = new BrokerClient(broker);
      state(true, 2);
      host.awaitValues("Count", false, 5);
      host.awaitValues("Count", true, 1, 2, 3, 4, 5);

      state(false, 2);
      host.awaitOn("/NDEATH/", 1);
      count(6, 7);
      state(true, 3);
      host.awaitValues("Count", true, 6, 7);
      assertThat(metric("flnet_mqtt_dropped_total")).isZero();
      assertNoStackTrace(gateway);
    }
  }

  private void state(boolean online, long millis) {
    host.publish(
        "spBv1.0/STATE/Scada", "{\"online\":%s,\"timestamp\":%d}".formatted(online, millis), true);
  }

  private static byte[] encoded(String name, String type, String value) {
    String payload =
        "{\"timestamp\":%d,\"metrics\":[{\"name\":\"%s\",\"type\":\"%s\",\"value\":%s}]}"
            .formatted(System.currentTimeMillis(), name, type, value);
    return HexFormat.of()
        .parseHex(NodeClient.script("sparkplug.js").run("encode", payload).orFail().strip());
  }

  private static long birthSequence(Mqtt5Publish message) {
    return BrokerClient.decode(message).getMetrics(0).getLongValue();
  }
}
