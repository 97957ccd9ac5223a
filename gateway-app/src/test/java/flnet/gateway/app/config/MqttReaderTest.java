package flnet.gateway.app.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Reading;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.mqtt.settings.Broker;
import flnet.gateway.mqtt.settings.MqttSettings;
import flnet.gateway.mqtt.settings.Selection;
import flnet.gateway.mqtt.store.Statuses;
import flnet.gateway.mqtt.store.ValueType;
import flnet.gateway.opcua.security.LogText;
import flnet.gateway.opcua.space.model.UaType;
import flnet.gateway.opcua.space.model.Values;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The block {@code mqtt}. A test that checks a rule of Sparkplug is named after it. */
class MqttReaderTest {
  private static final String REQUIRED = "broker = \"tcp://b\", group = G, edge-node = E\n";
  private static final String TAGS =
      Configs.withTags(
          "Press { Force { area = 2, word = 0 }, Die { Heat { area = 2, word = 1 } } }\nPressure { area = 2, word = 2 }");

  @TempDir Path folder;

  @Test
  void isOffWithoutItsBlockOrIfThatOnlyServesSubstitutions() {
    assertThat(Configs.parse(TAGS).mqtt()).isEmpty();
    assertThat(Configs.parse(TAGS + "mqtt.site = x\nnetworks.line1.name = ${mqtt.site}").mqtt())
        .isEmpty();
  }

  @Test
  void hasTheDefaultsOfTheManual() {
    assertThat(read(""))
        .isEqualTo(
            new MqttSettings(
                new Broker(false, "b", 1883),
                MqttSettings.Format.SPARKPLUG,
                true,
                "G",
                "E",
                "flnet-G-E",
                Duration.ofSeconds(15),
                new MqttSettings.Login(null, null, null, null, null),
                Selection.ALL,
                Duration.ofMillis(100),
                16 << 20,
                null,
                false,
                Duration.ofSeconds(60),
                false,
                Duration.ofSeconds(5)));
  }

  @Test
  @DisplayName(
      "intro-group-id-string, intro-edge-node-id-string, intro-device-id-string, and every other key")
  void readsEveryKey() {
    Path here = Path.of("").toAbsolutePath();
    assertThat(
            Configs.parse(
                    TAGS
                        + """
        mqtt { broker = "SSL://10.0.0.1", group = 第1工場, edge-node = プレス, format = json, version = "3.1.1", client-id = c, keep-alive = 1m, username = u, password-file = p
          tls { ca-file = a, cert-file = "own.pem" }, publish = [line1], interval = 0, buffer = 0, json { retain = true, refresh = 0 }, write-max-age = 2s }
        """)
                .mqtt())
        .contains(
            new MqttSettings(
                new Broker(true, "10.0.0.1", 8883),
                MqttSettings.Format.JSON,
                false,
                "第1工場",
                "プレス",
                "c",
                Duration.ofMinutes(1),
                new MqttSettings.Login(
                    "u",
                    here.resolve("p"),
                    here.resolve("a"),
                    here.resolve("own.pem"),
                    here.resolve("own.pem")),
                new Selection(Set.of(List.of("line1"))),
                Duration.ZERO,
                0,
                null,
                true,
                Duration.ZERO,
                false,
                Duration.ofSeconds(2)));
  }

  @Test
  void theManualsSampleIsValidAndItsTableHasEveryKey() throws IOException {
    String page = Files.readString(Path.of("../docs/mqtt.md"));
    GatewayConfig config =
        Configs.parse(TAGS + page.replaceFirst("(?s).*?```hocon(.*?)```.*", "$1"));
    assertThat(config.mqtt()).isPresent();
    assertThat(config.warnings()).isEmpty();
    assertThat(ConfigLoader.MQTT_KEYS)
        .allSatisfy(key -> assertThat(page).containsPattern("(?m)^\\| [^|]*`" + key + "[`.]"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      line1                           | Press/Force Press/Die/Heat Pressure
      "line1/Press"                   | Press/Force Press/Die/Heat
      "line1/Press/Die/", line1/Pressure | Press/Die/Heat Pressure
      """)
  void publishTakesNetworksFoldersAndTags(String list, String paths) {
    Selection published = read("publish = [" + list + "]").publish();
    assertThat(
            Configs.parse(TAGS).networks().get(0).tags().tags().stream()
                .filter(tag -> published.includes("line1", tag))
                .map(Tag::pathText))
        .containsExactly(paths.split(" "));
    assertThat(published.includesNetwork("line2")).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " ", "a+b", "a#", "a/b", "a\\u0000", "a\\uFFFF"})
  @DisplayName(
      "topic-structure-namespace-valid-group-id, topic-structure-namespace-valid-edge-node-id, intro-group-id-chars, intro-edge-node-id-chars")
  void refusesANameThatNoTopicCanHold(String name) {
    assertThat(
            Configs.errors(
                TAGS
                    + "mqtt { broker = \"tcp://b\", group = \"%s\", edge-node = \"%1$s\", primary-host = \"%1$s\" }"
                        .formatted(name)))
        .hasSize(3);
  }

  @Test
  @DisplayName("topic-structure-namespace-valid-device-id, intro-device-id-chars")
  void refusesSuchANetworkOnlyIfItIsPublished() {
    String networks = TAGS + "networks.\"A+B\".address = 127.0.251.10\n";
    assertThat(Configs.errors(networks + "mqtt {" + REQUIRED + "}"))
        .singleElement()
        .asString()
        .contains("\"A+B\" has +, # or /");
    assertThat(Configs.errors(networks + "mqtt {" + REQUIRED + "publish = [line1] }")).isEmpty();
  }

  @Test
  @DisplayName("case-sensitivity-sparkplug-ids, case-sensitivity-metric-names")
  void warnsOfNamesThatAHostMayConfuseOrRefuse() {
    String text =
        Configs.withTags(
                "Jam { area = 2, word = 0 }, JAM { area = 2, word = 1 }, \"No.1\" { area = 2, word = 2 }, \"5%\" { area = 2, word = 3 }, \"金型 (A-1)\" { area = 2, word = 4 }")
            + "networks.LINE1.address = 127.0.251.10\nmqtt {"
            + REQUIRED
            + "}\n";
    assertThat(String.join("\n", Configs.parse(text).warnings()))
        .contains(
            "\"Jam\" and \"JAM\" differ only in case",
            "\"line1\" and \"LINE1\"",
            "\"No.1\" of line1, like 1 more,");
    assertThat(Configs.parse(text + "mqtt.format = json").warnings())
        .noneMatch(warning -> warning.contains("mqtt"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      password = secret                       | name that in password-file
      password-file = p                       | username is missing
      writes = true, version = "3.1.1"        | writes needs version = 5
      version = 3                             | 3.1.1
      format = json, primary-host = H         | is for Sparkplug
      tls.ca-file = a                         | use ssl:// in broker
      publish = []                            | publish lists nothing
      publish = [lin1/Press]                  | does not start with a network's name
      publish = ["/line1"]                    | is no path
      keep-alive = 15                         | has no unit
      keep-alive = 1500ms                     | whole number of seconds
      keep-alive = 0                          | 1s to 1h
      interval = -1s                          | 0 to 1d
      buffer = 16                             | is not a size
      buffer = 1GiB                           | up to 512MiB
      format = json, json.refresh = 5ms       | or 0 for none
      format = json, json.retian = true       | retain
      write-max-age = 0                       | 100ms to 1h
      """)
  void namesTheFixOfAMistake(String keys, String fix) {
    assertThat(Configs.errors(TAGS + "mqtt {" + REQUIRED + keys + "}"))
        .singleElement()
        .asString()
        .contains("mqtt", fix)
        .doesNotContain("secret");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "b:1883",
        "mqtt://b",
        "tcp://",
        "tcp://b:0",
        "tcp://b:70000",
        "tcp://b/path",
        "tcp://user:secret@b"
      })
  void refusesABadAddressAndRepeatsNoPasswordInIt(String url) {
    assertThat(Configs.errors(TAGS + "mqtt { broker = \"" + url + "\", group = G, edge-node = E }"))
        .singleElement()
        .asString()
        .contains("broker")
        .doesNotContain("secret");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      username = u, password-file = p | unencrypted
      publish = [line1/Tags/Press]    | names no tag or folder
      json.retain = true              | no effect with Sparkplug
      """)
  void warnsOfWhatIsProbablyAMistake(String keys, String words) {
    assertThat(Configs.parse(TAGS + "mqtt {" + REQUIRED + keys + "}").warnings())
        .singleElement()
        .asString()
        .contains(words);
  }

  @ParameterizedTest
  @CsvSource({"UTF-8, ''", "UTF-8, \uFEFF", "UTF-16LE, \uFEFF", "windows-31j, ''"})
  void thePasswordIsTheFirstLineHoweverItWasSaved(String charset, String mark) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("p"), mark + " パスワード#1 \r\nsecond\r\n", Charset.forName(charset));
    assertThat(files(file).read().password())
        .asString(StandardCharsets.UTF_8)
        .isEqualTo(" パスワード#1 ");
  }

  @Test
  void aPasswordFileThatIsMissingOrEmptyIsNamed() throws IOException {
    Path file = folder.resolve("p");
    assertThatThrownBy(files(file)::read).hasMessageContainingAll(file.toString(), "no such file");
    Files.writeString(file, "\nsecret");
    assertThatThrownBy(files(file)::read).hasMessageContainingAll(file.toString(), "is empty");
  }

  /** The two faces share no code for this, and must not drift apart. */
  @Test
  void aReadingHasTheStatusThatOpcUaGivesIt() {
    Stream.concat(
            Stream.of(Quality.values()).map(quality -> Reading.bad(quality, 0)),
            Stream.of(FlnetException.Reason.values())
                .map(reason -> Reading.failed(new FlnetException(reason, "why"), 0)))
        .forEach(
            reading ->
                assertThat(Statuses.of(reading)).isEqualTo(LogText.status(Values.status(reading))));
  }

  @ParameterizedTest
  @EnumSource(TagType.class)
  void aTagHasTheTypeThatOpcUaGivesIt(TagType type) {
    Format format = type == TagType.STRING ? Format.string(2) : Format.of(type);
    assertThat(ValueType.of(format).name()).isEqualTo(UaType.of(format).name());
  }

  private static BrokerFiles files(Path password) {
    return new BrokerFiles(new MqttSettings.Login("u", password, null, null, null));
  }

  private static MqttSettings read(String keys) {
    return Configs.parse(TAGS + "mqtt {" + REQUIRED + keys + "}").mqtt().orElseThrow();
  }
}
