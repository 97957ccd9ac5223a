package flnet.gateway.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.mqtt.link.Message;
import flnet.gateway.mqtt.settings.MqttSettings;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The topics and payloads of the format json. */
class JsonTest extends OnBroker {
  private static final String ROOT = "flnet/Plant1/PressShop/";

  @BeforeEach
  void chooseJson() {
    settings.format = MqttSettings.Format.JSON;
  }

  @Test
  void aConnectionGivesEveryTagThenTheStatusAndAStopVoidsThem() {
    line.heard = false;
    start();
    line.set("Press/Force", 12.5f);
    time.pass(100);
    publisher.stop().join();
    assertThat(lines())
        .containsExactly(
            "tags/line1/Press/Force {\"value\":null,\"quality\":\"Bad_WaitingForInitialData\",\"timestamp\":1700000000000}",
            "tags/line1/Count {\"value\":null,\"quality\":\"Bad_WaitingForInitialData\",\"timestamp\":1700000000000}",
            "tags/line1/Press/Setpoint {\"value\":null,\"quality\":\"Bad_WaitingForInitialData\",\"timestamp\":1700000000000}",
            "status {\"online\":true,\"timestamp\":1700000000020,\"buffered\":0,\"dropped\":0}",
            "tags/line1/Press/Force {\"value\":12.5,\"quality\":\"Good\",\"timestamp\":1700000000100}",
            "status {\"online\":false}");
    assertThat(broker.messages)
        .allMatch(
            message ->
                message.qos() == 1 && message.retained() == message.topic().endsWith("status"));
    assertThat(broker.wills.get(0)).usingRecursiveComparison().isEqualTo(broker.messages.get(5));
    assertThat(broker.filters).isEmpty();
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void theStatusWaitsForTheLastOfManyTags() {
    withTags(
        IntStream.range(0, 2000)
            .mapToObj(i -> ScriptedNetwork.tag("T" + i, COUNT.format()).build())
            .toArray(Tag[]::new));
    start();
    assertThat(lines()).hasSize(2001).last().asString().startsWith("status");
  }

  static Stream<Arguments> values() {
    return Stream.of(
        Arguments.of(Format.of(TagType.BOOL), true, "true"),
        Arguments.of(Format.of(TagType.UINT32), 4294967295L, "4294967295"),
        Arguments.of(Format.of(TagType.INT64), -9007199254740993L, "\"-9007199254740993\""),
        Arguments.of(
            Format.of(TagType.UINT64).withCount(1),
            List.of(new BigInteger("18446744073709551615")),
            "[\"18446744073709551615\"]"),
        Arguments.of(Format.of(TagType.FLOAT32), 0.1f, "0.1"),
        Arguments.of(Format.of(TagType.INT64).withScaling(0.5, 0), 1.5, "1.5"),
        Arguments.of(Format.string(16), "品番 \"<a>\"\n", "\"品番 \\\"<a>\\\"\\n\""));
  }

  @ParameterizedTest
  @MethodSource("values")
  void aValueIsExactAndCanBeWrittenBack(Format format, Object value, String json) {
    settings.writes = true;
    withTags(ScriptedNetwork.tag("Value", format).writable().build());
    start();
    line.set("Value", value);
    write("line1/Value", "{\"value\":" + json + ",\"timestamp\":NOW}");
    assertThat(lines("tags")).last().asString().contains("{\"value\":" + json + ",");
    assertThat(line.writtenValues()).singleElement().hasToString(value.toString());
  }

  @Test
  void floatsThatAreNotFiniteAreTexts() {
    withTags(ScriptedNetwork.tag("Value", Format.of(TagType.FLOAT32).withCount(3)).build());
    line.set("Value", List.of(Float.NaN, Float.POSITIVE_INFINITY, Float.NEGATIVE_INFINITY));
    start();
    assertThat(lines("tags"))
        .singleElement()
        .asString()
        .contains("[\"NaN\",\"Infinity\",\"-Infinity\"]");
  }

  @Test
  void aPathIsEscapedInBothDirections() {
    settings.writes = true;
    withTags(ScriptedNetwork.tag("金型#1/+5%25\uFFFF", COUNT.format()).writable().build());
    start();
    String escaped = "line1/金型%231/%2B5%2525%EF%BF%BF";
    write(escaped, "{\"value\":1,\"timestamp\":NOW}");
    assertThat(lines()).first().asString().startsWith("tags/" + escaped + " ");
    assertThat(lines("result")).containsExactly("result/" + escaped + " {\"result\":\"Good\"}");
  }

  @ParameterizedTest
  @CsvSource({"60, 6", "0, 0"})
  void aRefreshRepeatsEveryTagAndIsNoHistory(int seconds, int messages) {
    settings.jsonRefresh = Duration.ofSeconds(seconds);
    running();
    time.pass(125_000);
    assertThat(lines())
        .hasSize(messages)
        .allMatch(text -> text.endsWith("\"Good\",\"timestamp\":1700000000100}"));
    broker.drop();
    time.pass(2000);
    assertThat(lines("history")).isEmpty();
  }

  @Test
  void afterAnOutageComeTheCurrentValuesTheStatusAndThenTheHistory() {
    settings.jsonRetain = true;
    running();
    time.pass(40_000);
    broker.drop();
    count(1, 2);
    time.pass(3000);
    assertThat(lines())
        .extracting(text -> text.replaceAll(",\"(quality|timestamp)\":[^,}]*", ""))
        .containsExactly(
            "tags/line1/Press/Force {\"value\":12.5}",
            "tags/line1/Count {\"value\":2}",
            "tags/line1/Press/Setpoint {\"value\":1200}",
            "status {\"online\":true,\"buffered\":2,\"dropped\":0}",
            "history/line1/Count {\"value\":1}",
            "history/line1/Count {\"value\":2}",
            "status {\"online\":true,\"buffered\":0,\"dropped\":0}");
    assertThat(broker.messages)
        .allMatch(message -> message.retained() != message.topic().contains("history"));
  }

  @Test
  void aReloadClearsTheRetainedValueOfARemovedTagEvenAfterAnOutage() {
    settings.jsonRetain = true;
    running();
    line.reload(FORCE, COUNT);
    time.pass(100);
    broker.goDown();
    line.reload();
    time.pass(100);
    line.reload(FORCE);
    broker.failure = null;
    time.pass(5000);
    broker.drop();
    time.pass(30_000);
    assertThat(
            broker.messages.stream()
                .filter(message -> message.payload().length == 0 && message.retained())
                .map(Message::topic))
        .containsExactly(ROOT + "tags/line1/Press/Setpoint", ROOT + "tags/line1/Count");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      line1/Press/Setpoint | {"value":1300,"timestamp":NOW,"id":"a1"}  | {"id":"a1","result":"Good"}
      line1/Press/Setpoint | {"value":1.3e3,"timestamp":NOW.5,"id":7}  | {"id":7,"result":"Good"}
      line1/Press/Setpoint | {"value":5001,"timestamp":NOW,"id":"a1"}  | {"id":"a1","result":"Bad_OutOfRange","reason":"5001 is outside the range -100 to 5000"}
      line1/Press/Setpoint | {"value":1e99999,"timestamp":NOW}         | {"result":"Bad_OutOfRange"
      line1/Press/Setpoint | {"value":"1300","timestamp":NOW}          | {"result":"Bad_TypeMismatch"
      line1/Press/Setpoint | {"value":null,"timestamp":NOW}            | {"result":"Bad_TypeMismatch"
      line1/Press/Setpoint | {"value":[[1]],"timestamp":NOW}           | {"result":"Bad_TypeMismatch"
      line1/Press/Setpoint | {"timestamp":NOW}                         | {"result":"Bad_TypeMismatch"
      line1/Press/Setpoint | {"value":1,"id":"a1"}                     | {"id":"a1","result":"Bad_InvalidTimestamp"
      line1/Press/Setpoint | {"value":1,"timestamp":1700000002}        | {"result":"Bad_InvalidTimestamp","reason":"The timestamp 1700000002 is not in milliseconds
      line1/Press/Setpoint | {"value":1,"timestamp":"NOW"}             | {"result":"Bad_InvalidTimestamp"
      line1/Press/Setpoint | {"value":1,"timestamp":NOW,"id":{}}       | {"result":"Bad_DecodingError"
      line1/Press/Setpoint | {"value":1,"timestamp":NOW} x             | {"result":"Bad_DecodingError"
      line1/Press/Setpoint | {value:1,timestamp:NOW}                   | {"result":"Bad_DecodingError"
      line1/Press/Setpoint | 1300                                      | {"result":"Bad_DecodingError"
      line1/Press/Force    | {"value":1,"timestamp":NOW}               | {"result":"Bad_NotWritable"
      line2/Press/Setpoint | {"value":1,"timestamp":NOW}               | {"result":"Bad_NodeIdUnknown"
      line1                | {"value":1,"timestamp":NOW}               | {"result":"Bad_NodeIdUnknown"
      """)
  void everyWriteIsAnsweredAndAudited(String path, String command, String answer) {
    settings.writes = true;
    running();
    write(path, command);
    assertThat(broker.filters).containsExactly(ROOT + "write/#");
    assertThat(lines()).singleElement().asString().startsWith("result/" + path + " " + answer);
    assertThat(audited()).singleElement().matches(result -> answer.contains('"' + result + '"'));
    assertThat(line.written).hasSize(answer.contains("Good") ? 1 : 0);
  }

  @Test
  void goodIsAnsweredOnlyOnceTheValueHasGoneOut() {
    settings.writes = true;
    running();
    line.writeResult = new CompletableFuture<>();
    write("line1/Press/Setpoint", "{\"value\":1,\"timestamp\":NOW}");
    assertThat(lines()).isEmpty();
    line.writeResult.complete(null);
    time.pass(20);
    assertThat(lines()).containsExactly("result/line1/Press/Setpoint {\"result\":\"Good\"}");
  }

  @Test
  void aRetainedWriteAndADeeplyNestedOneAreRefused() {
    settings.writes = true;
    running();
    broker.deliver(
        ROOT + "write/line1/Press/Setpoint",
        utf8("{\"value\":1,\"timestamp\":" + time.epochMillis() + "}"),
        true);
    write("line1/Press/Setpoint", "{\"value\":" + "[".repeat(100_000) + "]".repeat(100_000) + "}");
    broker.deliver(ROOT + "write/line1/Press/Setpoint", new byte[0], true);
    broker.deliver(ROOT + "write", new byte[300_000], false);
    assertThat(audited())
        .containsExactly("Bad_RequestNotAllowed", "Bad_DecodingError", "Bad_RequestTooLarge");
  }

  private void write(String path, String json) {
    broker.deliver(
        ROOT + "write/" + path,
        utf8(json.replace("NOW", Long.toString(time.epochMillis()))),
        false);
    time.pass(100);
  }

  private List<String> lines() {
    return lines("");
  }

  /**
   * Returns the messages whose topics go on with a text after the gateway's own part, each as the
   * rest of its topic and its payload.
   */
  private List<String> lines(String start) {
    return broker.messages.stream()
        .filter(message -> message.topic().startsWith(ROOT + start))
        .map(
            message ->
                message.topic().substring(ROOT.length())
                    + " "
                    + new String(message.payload(), StandardCharsets.UTF_8))
        .toList();
  }
}
