package flnet.gateway.mqtt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.tag.Reading;
import flnet.gateway.mqtt.link.Failure;
import flnet.gateway.mqtt.link.Message;
import java.io.IOException;
import java.nio.file.Files;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.LongStream;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload.Metric;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Sparkplug's rules for births, deaths and their numbers. Each test is named after its rules, less
 * their prefix {@code tck-id-}.
 */
class SessionRulesTest extends OnSparkplug {
  /**
   * Each row is a type of message, the end of its topic, and the rules that ask of it what this
   * test checks.
   */
  @ParameterizedTest(name = "{2}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      NBIRTH | NBIRTH/PressShop       | topics-nbirth-topic, topics-nbirth-mqtt, topics-nbirth-timestamp, payloads-nbirth-qos, payloads-nbirth-retain, payloads-nbirth-timestamp, payloads-nbirth-seq
      NBIRTH | NBIRTH/PressShop       | message-flow-edge-node-birth-publish-nbirth-topic, message-flow-edge-node-birth-publish-nbirth-payload, message-flow-edge-node-birth-publish-nbirth-qos
      NBIRTH | NBIRTH/PressShop       | message-flow-edge-node-birth-publish-nbirth-retained, message-flow-edge-node-birth-publish-nbirth-payload-seq, payloads-sequence-num-req-nbirth
      NDATA  | NDATA/PressShop        | topics-ndata-topic, topics-ndata-mqtt, topics-ndata-timestamp, payloads-ndata-qos, payloads-ndata-retain, payloads-ndata-timestamp, payloads-ndata-seq
      NDATA  | NDATA/PressShop        | topic-structure, topic-structure-namespace-a, topic-structure-namespace-device-id-non-associated-message-types
      DBIRTH | DBIRTH/PressShop/line1 | topics-dbirth-topic, topics-dbirth-mqtt, topics-dbirth-timestamp, payloads-dbirth-qos, payloads-dbirth-retain, payloads-dbirth-timestamp, payloads-dbirth-seq
      DBIRTH | DBIRTH/PressShop/line1 | message-flow-device-birth-publish-dbirth-topic, message-flow-device-birth-publish-dbirth-match-edge-node-topic, message-flow-device-birth-publish-dbirth-payload
      DBIRTH | DBIRTH/PressShop/line1 | message-flow-device-birth-publish-dbirth-qos, message-flow-device-birth-publish-dbirth-retained, topic-structure-namespace-device-id-associated-message-types
      DDATA  | DDATA/PressShop/line1  | topics-ddata-topic, topics-ddata-mqtt, topics-ddata-timestamp, payloads-ddata-qos, payloads-ddata-retain, payloads-ddata-timestamp, payloads-ddata-seq
      DDATA  | DDATA/PressShop/line1  | payloads-timestamp-in-UTC, payloads-sequence-num-always-included
      DDEATH | DDEATH/PressShop/line1 | topics-ddeath-topic, topics-ddeath-mqtt, payloads-ddeath-timestamp, payloads-ddeath-seq, payloads-ddeath-seq-number
      """)
  void hasItsTopicQos0NoRetainATimeAndASeq(String type, String topic, String rules) {
    long begin = time.epochMillis();
    everyKindOfMessage();
    assertThat(messages(type))
        .as(rules)
        .isNotEmpty()
        .allSatisfy(
            message -> {
              assertThat(message.topic()).isEqualTo("spBv1.0/Plant1/" + topic);
              assertThat(message.qos()).isZero();
              assertThat(message.retained()).isFalse();
              assertThat(decode(message).getTimestamp()).isBetween(begin, time.epochMillis());
              assertThat(decode(message).hasSeq()).isTrue();
            });
  }

  @Test
  @DisplayName(
      "topics-nbirth-seq-num, payloads-sequence-num-incrementing, topics-ndata-seq-num, payloads-ndata-seq-inc, topics-dbirth-seq, payloads-dbirth-seq-inc, "
          + "message-flow-device-birth-publish-dbirth-payload-seq, topics-ddata-seq-num, payloads-ddata-seq-inc, topics-ddeath-seq-num, payloads-ddeath-seq-inc")
  void seqStartsAtEachNodeBirthAndWraps() {
    everyKindOfMessage();
    count(100, 400);
    long expected = -1;
    for (Message message : broker.messages) {
      expected = type(message).equals("NBIRTH") ? 0 : (expected + 1) % 256;
      assertThat(decode(message).getSeq()).isEqualTo(expected);
    }
    assertThat(broker.messages.stream().map(message -> decode(message).getSeq()))
        .containsSequence(255L, 0L, 1L);
  }

  @Test
  @DisplayName(
      "message-flow-edge-node-birth-publish-will-message, message-flow-edge-node-birth-publish-will-message-topic, message-flow-edge-node-birth-publish-will-message-payload, "
          + "message-flow-edge-node-birth-publish-will-message-qos, message-flow-edge-node-birth-publish-will-message-will-retained, payloads-ndeath-will-message, "
          + "payloads-ndeath-will-message-qos, payloads-ndeath-will-message-retain, topics-ndeath-topic, topics-ndeath-payload, topics-ndeath-seq, payloads-ndeath-seq")
  void theWillIsADeathWithOnlyBdSeq() {
    start();
    Message will = broker.wills.get(0);
    assertThat(will.topic()).isEqualTo("spBv1.0/Plant1/NDEATH/PressShop");
    assertThat(will.qos()).isEqualTo(1);
    assertThat(will.retained()).isFalse();
    assertThat(decode(will))
        .isEqualTo(
            Payload.newBuilder()
                .addMetrics(Metric.newBuilder().setName("bdSeq").setDatatype(4).setLongValue(0))
                .build());
  }

  @Test
  @DisplayName(
      "topics-nbirth-bdseq-increment, topics-nbirth-bdseq-included, topics-nbirth-bdseq-matching, payloads-nbirth-bdseq, payloads-nbirth-bdseq-repeat, payloads-ndeath-bdseq, "
          + "message-flow-edge-node-birth-publish-will-message-payload-bdSeq, message-flow-edge-node-birth-publish-nbirth-payload-bdSeq")
  void bdSeqRisesWithEachConnectAndWraps() {
    start();
    for (int i = 0; i < 257; i++) {
      broker.drop();
      awaitConnection();
      time.pass(1000);
    }
    List<Long> expected = LongStream.rangeClosed(0, 257).map(n -> n % 256).boxed().toList();
    assertThat(broker.wills).extracting(OnSparkplug::birthSequence).isEqualTo(expected);
    assertThat(messages("NBIRTH")).extracting(OnSparkplug::birthSequence).isEqualTo(expected);
  }

  @Test
  @DisplayName(
      "topics-nbirth-bdseq-increment counts a refused CONNECT, and no attempt that sent none")
  void bdSeqCountsConnectPackets() {
    broker.failure = ScriptedBroker.NOT_LISTENING;
    start();
    time.pass(1000);
    broker.failure = new Failure(Failure.Kind.OTHER, "A wrong password.");
    time.pass(2000);
    broker.failure = null;
    awaitConnection();
    assertThat(broker.wills).extracting(OnSparkplug::birthSequence).containsExactly(0L, 0L, 0L, 1L);
  }

  @Test
  void bdSeqGoesOnAfterARestartFromAFileOfVersion1() throws IOException {
    Files.write(
        folder.resolve("bdseq.dat"),
        HexFormat.of().parseHex("464c4244" + "00000001" + "00000001" + "c8" + "79f85d17"));
    start();
    publisher.stop().join();
    start();
    assertThat(broker.wills).extracting(OnSparkplug::birthSequence).containsExactly(200L, 201L);
  }

  @Test
  void aBdSeqFileThatCannotBeUsedIsOneWarningEachWay() throws IOException {
    Files.createDirectories(folder.resolve("bdseq.dat/x"));
    start();
    broker.drop();
    time.pass(2000);
    assertThat(messages("NBIRTH")).extracting(OnSparkplug::birthSequence).containsExactly(0L, 1L);
    assertThat(log("bdseq.dat")).hasSize(2);
  }

  @Test
  @DisplayName(
      "message-flow-edge-node-ncmd-subscribe, message-flow-device-dcmd-subscribe, message-flow-edge-node-birth-publish-connect, principles-birth-certificates-order, "
          + "message-flow-device-birth-publish-nbirth-wait, payloads-dbirth-order, payloads-ndata-order, payloads-ddata-order, topic-structure-namespace-unique-device-id")
  void subscriptionsComeFirstThenAllBirthsThenData() {
    settings.writes = true;
    others.add(new ScriptedNetwork("line2", time, List.of(COUNT)));
    broker.grantsSubscriptions = false;
    start();
    count(1, 3);
    assertThat(broker.filters).containsExactly(NCMD, "spBv1.0/Plant1/DCMD/PressShop/+");
    assertThat(broker.messages).isEmpty();

    broker.grant();
    time.pass(100);
    assertThat(types()).startsWith("NBIRTH", "DBIRTH", "DBIRTH", "DDATA");
    assertThat(messages("DBIRTH"))
        .extracting(Message::topic)
        .containsExactly(
            "spBv1.0/Plant1/DBIRTH/PressShop/line1", "spBv1.0/Plant1/DBIRTH/PressShop/line2");
  }

  @Test
  @DisplayName(
      "topics-nbirth-metric-reqs, topics-nbirth-metrics, topics-nbirth-rebirth-metric, payloads-nbirth-rebirth-req, operational-behavior-data-publish-nbirth, "
          + "operational-behavior-data-publish-nbirth-values, operational-behavior-data-publish-nbirth-order, operational-behavior-data-commands-rebirth-name, "
          + "operational-behavior-data-commands-rebirth-datatype, operational-behavior-data-commands-rebirth-value, operational-behavior-data-commands-rebirth-name-aliases")
  void theNodesBirthHasAllItsMetrics() {
    start();
    long at = decode(broker.messages.get(0)).getTimestamp();
    assertThat(metrics("NBIRTH"))
        .containsExactly(
            Metric.newBuilder()
                .setName("bdSeq")
                .setTimestamp(at)
                .setDatatype(4)
                .setLongValue(0)
                .build(),
            rebirth(false).setTimestamp(at).build(),
            Metric.newBuilder()
                .setName("Gateway/Buffered")
                .setTimestamp(at)
                .setDatatype(4)
                .setLongValue(0)
                .build(),
            Metric.newBuilder()
                .setName("Gateway/Dropped")
                .setTimestamp(at)
                .setDatatype(4)
                .setLongValue(0)
                .build());
  }

  @Test
  @DisplayName(
      "operational-behavior-data-commands-rebirth-action-1, operational-behavior-data-commands-rebirth-action-2, operational-behavior-data-commands-rebirth-action-3, "
          + "operational-behavior-data-commands-ncmd-rebirth-verb, operational-behavior-data-commands-ncmd-rebirth-name, operational-behavior-data-commands-ncmd-rebirth-value, topics-ncmd-topic, topics-ncmd-payload, topics-ncmd-timestamp, payloads-ncmd-timestamp, payloads-ncmd-seq, payloads-ncmd-qos")
  void aRebirthStopsDataAndRepeatsTheBirthsAtMostOnceASecond() {
    running();
    askForRebirth();
    time.pass(20);
    askForRebirth();
    count(1, 4);
    assertThat(types()).containsExactly("NBIRTH", "DBIRTH");

    time.pass(300);
    assertThat(types()).startsWith("NBIRTH", "DBIRTH", "NBIRTH", "DBIRTH").doesNotContain("NDEATH");
    assertThat(messages("NBIRTH")).extracting(OnSparkplug::birthSequence).containsOnly(0L);
    assertThat(metrics("DBIRTH", "Count")).extracting(Metric::getIntValue).containsExactly(0, 4);
    assertThat(counts(true)).containsExactly(1, 2, 3);
  }

  @Test
  @DisplayName(
      "operational-behavior-data-commands-ncmd-verb, operational-behavior-data-commands-ncmd-metric-name, operational-behavior-data-commands-ncmd-metric-value, topics-ncmd-mqtt, payloads-ncmd-retain")
  void noOtherNodeCommandActs() {
    running();
    broker.deliver(NCMD, command(rebirth(false)), false);
    broker.deliver(NCMD, command(rebirth(true).setName("Node Control/Reboot")), false);
    broker.deliver(NCMD, command(rebirth(true).setDatatype(12).setStringValue("true")), false);
    broker.deliver(NCMD, command(rebirth(true)), true);
    broker.deliver(NCMD, utf8("rebirth"), false);
    broker.deliver(DCMD, command(rebirth(true)), false);
    time.pass(2000);
    assertThat(broker.messages).isEmpty();
  }

  @Test
  @DisplayName(
      "intro-edge-node-id-uniqueness, topic-structure-namespace-unique-edge-node-descriptor, payloads-nbirth-edge-node-descriptor: a breach is suspected")
  void endlessRebirthsAreReportedOnce() {
    running();
    for (int i = 0; i < 20; i++) {
      askForRebirth();
      time.pass(2000);
    }
    assertThat(log("no other gateway has the same mqtt.group")).hasSize(1);
    time.pass(60_000);
    assertThat(publisher.status().problems()).isEmpty();
  }

  @Test
  @DisplayName("operational-behavior-device-ddeath")
  void aDeviceLivesWhileItsRingIsHeard() {
    line.heard = false;
    start();
    time.pass(2000);
    assertThat(types()).containsExactly("NBIRTH");

    line.heard = true;
    line.set("Count", 1);
    time.pass(200);
    line.heard = false;
    line.set("Count", Reading.bad(Quality.NO_COMMUNICATION, time.epochMillis()));
    time.pass(5000);
    line.heard = true;
    line.set("Count", 2);
    time.pass(200);
    assertThat(types()).containsExactly("NBIRTH", "DBIRTH", "DDATA", "DDEATH", "DBIRTH");
    assertThat(metrics("DBIRTH", "Count")).extracting(Metric::getIntValue).containsExactly(1, 2);
    assertThat(metrics("DDATA")).singleElement().matches(Metric::getIsNull);
  }

  @Test
  @DisplayName(
      "operational-behavior-edge-node-intentional-disconnect-ndeath, payloads-ndeath-will-message-publisher")
  void aStopSendsTheLastValuesAndADeath() {
    running();
    line.set("Count", 1);
    line.set("Count", 2);
    publisher.stop().join();
    time.pass(60_000);
    assertThat(types()).containsExactly("DDATA", "NDEATH");
    assertThat(counts(false)).containsExactly(1, 2);
    assertThat(birthSequence(broker.messages.get(1))).isZero();
    assertThat(broker.dialedAtMillis).hasSize(1);
  }

  @Test
  void aReloadThatChangesAPublishedTagGivesNewBirthsAndNoStaleValue() {
    running();
    line.reload(FORCE, COUNT, SETPOINT);
    time.pass(2000);
    assertThat(broker.messages).isEmpty();

    line.reload(
        FORCE,
        ScriptedNetwork.tag("Count", COUNT.format())
            .description("Moved, and not yet read")
            .build());
    time.pass(100);
    assertThat(types()).containsExactly("NBIRTH", "DBIRTH");
    assertThat(birthSequence(broker.messages.get(0))).isZero();
    assertThat(metrics("DBIRTH"))
        .extracting(Metric::getName, Metric::getIsNull)
        .containsExactly(tuple("Press/Force", false), tuple("Count", true));
  }

  @Test
  void aBirthAboveTheLimitIsReportedAndTheOtherDevicesGoOn() {
    others.add(new ScriptedNetwork("line2", time, List.of(COUNT)));
    broker.maxPacketBytes = 300;
    start();
    count(1, 20);
    assertThat(broker.messages.stream().filter(message -> message.topic().endsWith("line1")))
        .isEmpty();
    assertThat(broker.messages)
        .extracting(message -> decode(message).getSeq())
        .startsWith(0L, 1L, 2L);
    assertThat(log("The birth of line1 takes"))
        .singleElement()
        .asString()
        .contains("packet limit is 300", "mqtt.publish");

    line.reload(COUNT);
    time.pass(2000);
    assertThat(counts(true)).hasSize(20);
    assertThat(broker.messages).allMatch(message -> message.packetBytes() <= 300);
    assertThat(publisher.status().problems()).isEmpty();
  }

  private void everyKindOfMessage() {
    start();
    count(1, 3);
    broker.drop();
    count(4, 20);
    line.heard = false;
    time.pass(2000);
    line.heard = true;
    count(21, 22);
  }
}
