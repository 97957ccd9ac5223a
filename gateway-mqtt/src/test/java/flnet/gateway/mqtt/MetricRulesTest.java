package flnet.gateway.mqtt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Reading;
import flnet.gateway.core.tag.TagType;
import java.math.BigInteger;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.tahu.message.SparkplugBPayloadDecoder;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload.Metric;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Sparkplug's rules for the metrics of a device, and the mapping of tags to them. */
class MetricRulesTest extends OnSparkplug {
  static Stream<Arguments> scalars() {
    return Stream.of(
        Arguments.of(
            Format.of(TagType.BOOL),
            false,
            Metric.newBuilder().setDatatype(11).setBooleanValue(false),
            "false"),
        Arguments.of(
            Format.of(TagType.INT16),
            -2,
            Metric.newBuilder().setDatatype(2).setIntValue(0xFFFF_FFFE),
            "-2"),
        Arguments.of(
            Format.of(TagType.UINT16),
            65535,
            Metric.newBuilder().setDatatype(6).setIntValue(65535),
            "65535"),
        Arguments.of(
            Format.of(TagType.BCD16), 0, Metric.newBuilder().setDatatype(6).setIntValue(0), "0"),
        Arguments.of(
            Format.of(TagType.INT32),
            Integer.MIN_VALUE,
            Metric.newBuilder().setDatatype(3).setIntValue(0x8000_0000),
            "-2147483648"),
        Arguments.of(
            Format.of(TagType.UINT32),
            0xFFFF_FFFFL,
            Metric.newBuilder().setDatatype(7).setLongValue(0xFFFF_FFFFL),
            "4294967295"),
        Arguments.of(
            Format.of(TagType.BCD32),
            99_999_999,
            Metric.newBuilder().setDatatype(7).setLongValue(99_999_999),
            "99999999"),
        Arguments.of(
            Format.of(TagType.INT64),
            -2L,
            Metric.newBuilder().setDatatype(4).setLongValue(-2),
            "-2"),
        Arguments.of(
            Format.of(TagType.UINT64),
            new BigInteger("18446744073709551615"),
            Metric.newBuilder().setDatatype(8).setLongValue(-1),
            "18446744073709551615"),
        Arguments.of(
            Format.of(TagType.FLOAT32),
            Float.NaN,
            Metric.newBuilder().setDatatype(9).setFloatValue(Float.NaN),
            "NaN"),
        Arguments.of(
            Format.of(TagType.FLOAT64),
            0.1,
            Metric.newBuilder().setDatatype(10).setDoubleValue(0.1),
            "0.1"),
        Arguments.of(
            Format.of(TagType.INT16).withScaling(0.1, 0),
            25.2,
            Metric.newBuilder().setDatatype(10).setDoubleValue(25.2),
            "25.2"),
        Arguments.of(
            Format.string(8),
            "品番①",
            Metric.newBuilder().setDatatype(12).setStringValue("品番①"),
            "品番①"));
  }

  @ParameterizedTest
  @MethodSource("scalars")
  @DisplayName(
      "payloads-metric-datatype-value-type, payloads-metric-datatype-value, payloads-metric-datatype-req; against payloads-metric-datatype-not-req, data has the type too")
  void eachTypeHasItsCodeAndField(
      Format format, Object value, Metric.Builder expected, String asTahuReadsIt) throws Exception {
    assertThat(
            published(format, value).toBuilder()
                .clearName()
                .clearTimestamp()
                .clearProperties()
                .build())
        .isEqualTo(expected.build());
    assertThat(metrics("DBIRTH").get(0).getDatatype()).isEqualTo(expected.getDatatype());
    assertThat(readByTahu()).hasToString(asTahuReadsIt);
  }

  /**
   * These are the specification's examples. It prints the two of floats with their bytes reversed,
   * against its own rule.
   */
  static Stream<Arguments> arrays() {
    return Stream.of(
        Arguments.of(Format.of(TagType.INT16), List.of(-30000, 30000), 23, "d08a3075"),
        Arguments.of(Format.of(TagType.INT32), List.of(-1, 315338746), 24, "fffffffffaafcb12"),
        Arguments.of(
            Format.of(TagType.INT64),
            List.of(-4270929666821191986L, -3601064768563266876L),
            25,
            "ce0672ac189cbac4c4ba9c18ac7206ce"),
        Arguments.of(Format.of(TagType.UINT16), List.of(30, 52360), 27, "1e0088cc"),
        Arguments.of(Format.of(TagType.UINT32), List.of(52L, 3293969225L), 28, "3400000049fb55c4"),
        Arguments.of(
            Format.of(TagType.UINT64),
            List.of(BigInteger.valueOf(52), new BigInteger("16444743074749521625")),
            29,
            "3400000000000000d99e02d1b27637e4"),
        Arguments.of(Format.of(TagType.FLOAT32), List.of(1.23f, 89.341f), 30, "a4709d3f98aeb242"),
        Arguments.of(
            Format.of(TagType.FLOAT64),
            List.of(12.354213, 1022.9123213),
            31,
            "d7a205685bb528408e171c6f4cf78f40"),
        Arguments.of(
            Format.of(TagType.BOOL),
            List.of(false, false, true, true, false, true, false, false, true, true, false, true),
            32,
            "0c00000034d0"),
        Arguments.of(Format.string(8), List.of("ABC", "hello"), 33, "4142430068656c6c6f00"));
  }

  @ParameterizedTest
  @MethodSource("arrays")
  void anArrayIsPackedAsInTheSpecificationBothWays(
      Format element, List<?> values, int code, String bytes) throws Exception {
    settings.writes = true;
    Metric metric = published(element.withCount(values.size()), values);
    assertThat(metric.getDatatype()).isEqualTo(code);
    assertThat(HexFormat.of().formatHex(metric.getBytesValue().toByteArray())).isEqualTo(bytes);
    assertThat(Arrays.toString((Object[]) readByTahu())).isEqualTo(values.toString());

    broker.deliver(DCMD, command(metric.toBuilder().clearTimestamp()), false);
    assertThat(line.writtenValues()).containsExactly(values);
  }

  @Test
  @DisplayName(
      "topics-dbirth-metric-reqs, topics-dbirth-metrics, operational-behavior-data-publish-dbirth, operational-behavior-data-publish-dbirth-values, "
          + "payloads-name-requirement, payloads-name-birth-data-requirement, payloads-metric-timestamp-in-UTC")
  void aBirthHasEveryTagWithThePresentTime() {
    line.set("Press/Force", new Reading(12.5f, Quality.GOOD, 1000, null));
    start();
    long at = decode(messages("DBIRTH").get(0)).getTimestamp();
    assertThat(metrics("DBIRTH"))
        .extracting(
            Metric::getName,
            Metric::getTimestamp,
            Metric::getIsNull,
            Metric::getValueCase,
            Metric::hasAlias)
        .containsExactly(
            tuple("Press/Force", at, false, Metric.ValueCase.FLOAT_VALUE, false),
            tuple("Count", at, true, Metric.ValueCase.VALUE_NOT_SET, false),
            tuple("Press/Setpoint", at, true, Metric.ValueCase.VALUE_NOT_SET, false));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  @DisplayName(
      "payloads-propertyset-keys-array-size, payloads-propertyset-values-array-size, payloads-metric-propertyvalue-type-type, payloads-metric-propertyvalue-type-value, "
          + "payloads-metric-propertyvalue-type-req")
  void aBirthDescribesEachTag(boolean writes) {
    settings.writes = writes;
    line.set("Press/Force", 12.5f);
    start();
    Payload.PropertySet properties = metrics("DBIRTH").get(0).getProperties();
    assertThat(properties.getKeysList())
        .containsExactly(
            "Quality", "Status", "engUnit", "engLow", "engHigh", "documentation", "readOnly");
    assertThat(properties.getValuesList())
        .containsExactly(
            typed(3).setIntValue(192).build(),
            typed(12).setStringValue("Good").build(),
            typed(12).setStringValue("kN").build(),
            typed(10).setDoubleValue(0).build(),
            typed(10).setDoubleValue(5000).build(),
            typed(12).setStringValue("Ram force").build(),
            typed(11).setBooleanValue(true).build());
    assertThat(property(metrics("DBIRTH").get(2), "readOnly").getBooleanValue()).isEqualTo(!writes);
  }

  @ParameterizedTest
  @CsvSource({
    "STOPPED, 500, Uncertain_LastUsableValue",
    "DEVICE_FAILURE, 0, Bad_DeviceFailure",
    "NO_COMMUNICATION, 0, Bad_NoCommunication",
    "WAITING_FOR_DATA, 0, Bad_WaitingForInitialData",
    "CONFIGURATION_ERROR, 0, Bad_ConfigurationError",
    "OUT_OF_SERVICE, 0, Bad_OutOfService"
  })
  @DisplayName("payloads-propertyset-quality-value-type, payloads-propertyset-quality-value-value")
  void aChangeOfQualityGoesOutAtOnceWithThePresentTime(Quality quality, int code, String status) {
    settings.interval = Duration.ofHours(1);
    running();
    line.set("Count", new Reading(quality.hasValue() ? 0 : null, quality, 1000, null));
    time.pass(20);
    Metric metric = metrics("DDATA").get(0);
    assertThat(property(metric, "Quality")).isEqualTo(typed(3).setIntValue(code).build());
    assertThat(property(metric, "Status").getStringValue()).isEqualTo(status);
    assertThat(metric.getIsNull()).isEqualTo(code == 0);
    assertThat(metric.hasIntValue()).isEqualTo(code != 0);
    assertThat(metric.getTimestamp()).isEqualTo(time.epochMillis());
  }

  @Test
  @DisplayName(
      "principles-rbe-recommended, topics-ddata-payload, operational-behavior-data-publish-dbirth-change, topics-ndata-payload, operational-behavior-data-publish-nbirth-change")
  void dataHasOnlyWhatChanged() {
    running();
    line.set("Count", 0);
    time.pass(120_000);
    assertThat(broker.messages).isEmpty();

    line.overflow();
    line.set("Count", 1);
    line.set("Press/Force", 12.5f);
    time.pass(5000);
    assertThat(metrics("DDATA")).extracting(Metric::getName).containsExactly("Count");
    assertThat(metrics("NDATA")).extracting(Metric::getName).containsExactly("Gateway/Dropped");
  }

  @Test
  @DisplayName("operational-behavior-data-publish-dbirth-order")
  void valuesHaveTheirSourceTimesInOrderAndNeverGoBack() {
    running();
    long now = time.epochMillis();
    line.set("Count", new Reading(1, Quality.GOOD, now - 5, null));
    line.set("Press/Force", new Reading(1f, Quality.GOOD, now - 9, null));
    time.pass(200);
    line.set("Count", new Reading(2, Quality.GOOD, now - 3_600_000, null));
    time.pass(200);
    assertThat(metrics("DDATA"))
        .extracting(Metric::getName, Metric::getTimestamp)
        .containsExactly(
            tuple("Press/Force", now - 9), tuple("Count", now - 5), tuple("Count", now - 5));
  }

  @Test
  void theIntervalSpacesValuesAndTheLastAlwaysFollows() {
    running();
    for (int value = 1; value <= 50; value++) {
      line.set("Count", value);
      time.pass(5);
    }
    time.pass(1000);
    assertThat(counts(false)).containsExactly(1, 21, 41, 50);
    assertThat(messages("DDATA"))
        .extracting(message -> decode(message).getTimestamp() % 100)
        .containsOnly(20L);
  }

  @Test
  void aPulseOfOneTurnShowsAndWithNoIntervalEveryChangeDoes() {
    running();
    line.set("Count", 1);
    line.set("Count", 0);
    time.pass(200);
    assertThat(counts(false)).containsExactly(1, 0);

    publisher.stop().join();
    settings.interval = Duration.ZERO;
    running();
    IntStream.rangeClosed(1, 5000).forEach(value -> line.set("Count", value));
    time.pass(20);
    assertThat(counts(false)).hasSize(5000).isSorted();
  }

  @Test
  void nothingIsBornFromValuesThatAnOverflowHasLeftBehind() {
    running();
    line.overflow();
    askForRebirth();
    time.pass(100);
    line.set("Count", 7);
    time.pass(100);
    assertThat(metrics("DBIRTH", "Count")).extracting(Metric::getIntValue).containsExactly(7);
  }

  @Test
  void anOverflowThatDoesNotEndTurnsItsTagsBadAndStopsNoOtherNetwork() {
    others.add(new ScriptedNetwork("line2", time, List.of(COUNT)));
    running();
    line.overflow();
    others.get(0).set("Count", 7);
    time.pass(100);
    assertThat(counts(false)).containsExactly(7);
    time.pass(500);
    assertThat(metrics("DDATA").stream().filter(Metric::getIsNull)).hasSize(3);
  }

  @Test
  void theLastValueBeforeAFailureIsNotLost() {
    running();
    line.set("Count", 1);
    line.set("Count", 7);
    line.set("Count", Reading.bad(Quality.DEVICE_FAILURE, time.epochMillis()));
    time.pass(1000);
    assertThat(metrics("DDATA"))
        .extracting(Metric::getIntValue, Metric::getIsNull)
        .containsExactly(tuple(1, false), tuple(7, false), tuple(0, true));
  }

  private Metric published(Format format, Object value) {
    withTags(ScriptedNetwork.tag("Value", format).writable().build());
    start();
    line.set("Value", value);
    time.pass(100);
    return metrics("DDATA").get(0);
  }

  private Object readByTahu() throws Exception {
    return new SparkplugBPayloadDecoder()
        .buildFromByteArray(messages("DDATA").get(0).payload(), null)
        .getMetrics()
        .get(0)
        .getValue();
  }

  private static Payload.PropertyValue.Builder typed(int code) {
    return Payload.PropertyValue.newBuilder().setType(code);
  }
}
