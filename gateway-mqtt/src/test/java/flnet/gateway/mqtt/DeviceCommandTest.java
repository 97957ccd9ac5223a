package flnet.gateway.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import flnet.gateway.core.FlnetException;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.TagType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload.Metric;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Which DCMD writes a tag, and what the audit log says of the others. */
class DeviceCommandTest extends OnSparkplug {
  @BeforeEach
  void optIn() {
    settings.writes = true;
  }

  @Test
  @DisplayName(
      "operational-behavior-data-commands-dcmd-verb, operational-behavior-data-commands-dcmd-metric-name, topics-dcmd-topic, topics-dcmd-payload, payloads-name-cmd-requirement, payloads-dcmd-seq, payloads-dcmd-qos")
  void theValuesOfOneCommandGoOutTogetherAndEachIsAudited() {
    withTags(
        SETPOINT, FORCE, ScriptedNetwork.tag("Jog", Format.of(TagType.BOOL)).writable().build());
    start();
    broker.deliver(
        DCMD,
        command(
            setpoint(-2),
            setpoint(1).setName("Press/Force"),
            setpoint(1).setName("None"),
            Metric.newBuilder().setName("Jog").setBooleanValue(true)),
        false);
    assertThat(line.writtenValues()).containsExactly(-2L, true);
    assertThat(line.turns).containsExactly(2);
    assertThat(audited())
        .containsExactlyInAnyOrder("Good", "Bad_NotWritable", "Bad_NodeIdUnknown", "Good");
    assertThat(log("Setpoint"))
        .containsExactly(
            "v=1 action=write user=\"mqtt\" role=operator from=unknown target=\"ns=2;s=line1/Tags/Press/Setpoint\" value=-2 result=Good");
  }

  @Test
  void withoutWritesNothingIsSubscribedToOrObeyed() {
    settings.writes = false;
    running();
    broker.deliver(DCMD, command(setpoint(1)), false);
    assertThat(broker.filters).containsExactly(NCMD);
    assertThat(line.written).isEmpty();
  }

  @Test
  void inMonitorModeNothingIsWritable() {
    line.monitor = true;
    start();
    broker.deliver(DCMD, command(setpoint(1)), false);
    assertThat(audited()).containsExactly("Bad_NotWritable");
    assertThat(property(metrics("DBIRTH").get(2), "readOnly").getBooleanValue()).isTrue();
  }

  static Stream<Arguments> unfit() {
    return Stream.of(
        Arguments.of(setpoint(5001), "Bad_OutOfRange"),
        Arguments.of(setpoint(65536 + 7), "Bad_OutOfRange"),
        Arguments.of(setpoint(65534), "Bad_OutOfRange"),
        Arguments.of(setpoint(0).setDatatype(10).setDoubleValue(1.5), "Bad_OutOfRange"),
        Arguments.of(setpoint(0).setDatatype(9).setFloatValue(Float.NaN), "Bad_OutOfRange"),
        Arguments.of(setpoint(0).setDatatype(8).setLongValue(-1), "Bad_OutOfRange"),
        Arguments.of(setpoint(-1).setDatatype(7), "Bad_OutOfRange"),
        Arguments.of(setpoint(0).setDatatype(12).setStringValue("7"), "Bad_TypeMismatch"),
        Arguments.of(setpoint(0).setDatatype(11).setBooleanValue(true), "Bad_TypeMismatch"),
        Arguments.of(setpoint(0).setFloatValue(7), "Bad_TypeMismatch"),
        Arguments.of(setpoint(0).clearValue(), "Bad_TypeMismatch"),
        Arguments.of(setpoint(7).setIsNull(true), "Bad_TypeMismatch"),
        Arguments.of(setpoint(7).setIsHistorical(true), "Bad_TypeMismatch"),
        Arguments.of(setpoint(7).setDatatype(13), "Bad_TypeMismatch"),
        Arguments.of(
            setpoint(0).setDatatype(23).setBytesValue(ByteString.copyFrom(new byte[2])),
            "Bad_TypeMismatch"),
        Arguments.of(
            setpoint(0).setDatatype(32).setBytesValue(ByteString.fromHex("ffffff7f00")),
            "Bad_TypeMismatch"),
        Arguments.of(setpoint(7).clearName().setAlias(1), "Bad_NodeIdUnknown"),
        Arguments.of(setpoint(7).setTimestamp(1), "Bad_InvalidTimestamp"));
  }

  @ParameterizedTest
  @MethodSource("unfit")
  @DisplayName("operational-behavior-data-commands-dcmd-metric-value")
  void aValueThatDoesNotFitIsRefusedAndNeverCutDown(Metric.Builder metric, String result) {
    running();
    broker.deliver(DCMD, command(metric), false);
    assertThat(line.written).isEmpty();
    assertThat(audited()).containsExactly(result);
  }

  @Test
  void aUInt32ComesInEitherField() {
    withTags(ScriptedNetwork.tag("Big", Format.of(TagType.UINT32)).writable().build());
    start();
    broker.deliver(
        DCMD,
        command(
            Metric.newBuilder().setName("Big").setDatatype(7).setIntValue(-1),
            Metric.newBuilder().setName("Big").setDatatype(7).setLongValue(4_000_000_000L)),
        false);
    assertThat(line.writtenValues())
        .extracting(Object::toString)
        .containsExactly("4294967295", "4000000000");
  }

  @Test
  @DisplayName(
      "topics-dcmd-mqtt, payloads-dcmd-retain, topics-dcmd-timestamp, payloads-dcmd-timestamp")
  void aRetainedUnstampedOldOrRepeatedCommandNeverActs() {
    running();
    time.pass(10_000);
    byte[] retained = command(setpoint(1));
    broker.deliver(DCMD, retained, true);
    broker.deliver(DCMD, retained, false);
    broker.deliver(DCMD, Payload.newBuilder().addMetrics(setpoint(2)).build().toByteArray(), false);
    broker.deliver(DCMD, stamped(-5001, 3), false);
    byte[] early = stamped(5001, 4);
    broker.deliver(DCMD, early, false);
    byte[] good = stamped(-4000, 5);
    broker.deliver(DCMD, good, false);
    time.pass(500);
    broker.deliver(DCMD, good, false);
    broker.deliver(DCMD, early, false);
    assertThat(line.writtenValues()).containsExactly(5L);
    assertThat(audited())
        .containsExactly(
            "Bad_RequestNotAllowed",
            "Bad_RequestNotAllowed",
            "Bad_InvalidTimestamp",
            "Bad_InvalidTimestamp",
            "Bad_InvalidTimestamp",
            "Good",
            "Bad_RequestNotAllowed",
            "Bad_RequestNotAllowed");
  }

  @Test
  void aCommandFromBeforeThisConnectionOrSeenOnAnEarlierOneNeverActs() {
    running();
    byte[] ahead = stamped(4000, 1);
    broker.deliver(DCMD, ahead, false);
    byte[] delayed = command(setpoint(2));
    broker.drop();
    awaitConnection();
    broker.deliver(DCMD, delayed, false);
    broker.deliver(DCMD, ahead, false);
    assertThat(line.writtenValues()).containsExactly(1L);
    assertThat(log("before the gateway's connection began")).hasSize(1);
  }

  @Test
  void aFloodDoesNotMakeTheGatewayForgetWhatMayStillAct() {
    running();
    byte[] first = command(setpoint(1));
    broker.deliver(DCMD, first, false);
    for (int i = 0; i < 20_000; i++) {
      broker.deliver(DCMD, command(setpoint(i).setName("None")), false);
    }
    broker.deliver(DCMD, first, false);
    assertThat(audited()).endsWith("Bad_ResourceUnavailable", "Bad_RequestNotAllowed");

    time.pass(6000);
    broker.deliver(DCMD, command(setpoint(2)), false);
    assertThat(line.writtenValues()).containsExactly(1L, 2L);
  }

  @Test
  void onlySoManyWritesWaitForTheRingAndTheAuditHasTheirEnd() {
    running();
    line.writeResult = new CompletableFuture<>();
    broker.deliver(
        DCMD,
        command(
            IntStream.range(0, 1000)
                .mapToObj(DeviceCommandTest::setpoint)
                .toArray(Metric.Builder[]::new)),
        false);
    broker.deliver(DCMD, command(setpoint(1)), false);
    assertThat(audited()).containsExactly("Bad_ResourceUnavailable");

    line.writeResult.completeExceptionally(
        new FlnetException(FlnetException.Reason.NOT_IN_RING, "Gone"));
    assertThat(audited()).filteredOn("Bad_NotConnected"::equals).hasSize(1000);
    broker.deliver(DCMD, command(setpoint(2)), false);
    assertThat(line.written).hasSize(1001);
  }

  @Test
  void aMalformedOrOversizedCommandIsAuditedWithItsTopic() {
    running();
    byte[] whole = command(setpoint(1));
    byte[] groups = new byte[100_000];
    Arrays.fill(groups, (byte) 0x3B);
    for (byte[] payload :
        List.of(
            Arrays.copyOf(whole, whole.length - 1),
            groups,
            new byte[0],
            command(setpoint(1).setStringValue("x".repeat(300_000))),
            command(
                IntStream.range(0, 1001)
                    .mapToObj(DeviceCommandTest::setpoint)
                    .toArray(Metric.Builder[]::new)))) {
      broker.deliver(DCMD, payload, false);
    }
    assertThat(line.written).isEmpty();
    assertThat(audited())
        .containsExactly(
            "Bad_DecodingError",
            "Bad_DecodingError",
            "Bad_DecodingError",
            "Bad_RequestTooLarge",
            "Bad_RequestTooLarge");
    assertThat(log("target=\"" + DCMD + "\"")).hasSize(5);
  }

  @Test
  void anInt16WithNoSignExtensionIsNotTakenForALargeNumber() {
    withTags(ScriptedNetwork.tag("Press/Setpoint", Format.of(TagType.INT32)).writable().build());
    start();
    broker.deliver(
        DCMD, command(setpoint(65534), setpoint(254).setDatatype(1), setpoint(-2)), false);
    assertThat(line.writtenValues()).containsExactly(-2L);
  }

  @Test
  void aStalledDiskStopsCommandsAndNoValues() {
    List<Runnable> records = new ArrayList<>();
    auditor = records::add;
    running();
    for (int i = 0; i < 10_000; i++) {
      broker.deliver(DCMD, command(setpoint(i % 5000).setAlias(i)), false);
    }
    count(1, 1);
    assertThat(counts(false)).containsExactly(1);
    assertThat(line.written).hasSameSizeAs(records).hasSizeBetween(1000, 9000);
    assertThat(log("faster than the audit log")).hasSize(1);

    records.forEach(Runnable::run);
    broker.deliver(DCMD, command(setpoint(-7)), false);
    assertThat(line.writtenValues()).endsWith(-7L);
  }

  private byte[] stamped(long offsetMillis, int value) {
    return Payload.newBuilder()
        .setTimestamp(time.epochMillis() + offsetMillis)
        .addMetrics(setpoint(value))
        .build()
        .toByteArray();
  }

  private static Metric.Builder setpoint(int value) {
    return Metric.newBuilder().setName("Press/Setpoint").setDatatype(2).setIntValue(value);
  }
}
