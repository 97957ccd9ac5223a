package flnet.gateway.app.config;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.message.OptionalService;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.core.wire.AckLayout;
import flnet.gateway.core.wire.Area;
import flnet.gateway.opcua.OpcUaSettings;
import flnet.gateway.opcua.security.Role;
import flnet.gateway.opcua.space.BrowseMemory;
import java.net.InetAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConfigLoaderTest {
  @TempDir Path folder;

  @Test
  void needsOnlyAnAddress() throws Exception {
    GatewayConfig config =
        ConfigLoader.parse("networks.a.address = 127.0.250.7", folder.resolve("gateway.conf"));

    assertThat(config.networks().get(0).settings().node())
        .isEqualTo(NodeSettings.builder(7).build());
    assertThat(config.opcua()).isEqualTo(OpcUaSettings.DEFAULTS);
    assertThat(config.web()).isEqualTo(WebSettings.DEFAULTS);
    assertThat(config.dataDir()).isEqualTo(folder.resolve("data"));
    assertThat(config.warnings()).isEmpty();
  }

  @Test
  void readsEverySetting() {
    GatewayConfig config =
        Configs.parse(
            """
            networks.z {
              address = 127.0.250.10, node = 0x20, mode = monitor, name = SCADA-GW
              token-watchdog = 0.2s, min-frame-interval = 1.5ms, ack-layout = assumed
              area1 { start = 64, size = 4 }, area2 { start = １０２４, size = 64 }
              serve = [block-read, start-stop], realtime = false
            }
            networks.a.address = 127.0.251.10
            opcua { bind = 127.0.0.2, port = 4841, hostnames = [gw], security = [None], anonymous = operator }
            opcua { modes = [Sign, SignAndEncrypt], browse-memory = arrays, reverse-connect = ["opc.tcp://mes:4843"] }
            web { enabled = false, port = 81 }
            """);

    assertThat(config.networks()).extracting(NetworkConfig::name).containsExactly("z", "a");
    assertThat(config.networks())
        .extracting(each -> each.settings().realTime())
        .containsExactly(false, true);
    assertThat(config.networks().get(0).settings().node())
        .isEqualTo(
            NodeSettings.builder(32)
                .monitor(true)
                .name("SCADA-GW")
                .tokenWatchdogMillis(200)
                .minFrameIntervalMicros(1500)
                .ackLayout(AckLayout.ASSUMED)
                .area1(64, 4)
                .area2(1024, 64)
                .services(Set.of(OptionalService.BLOCK_READ, OptionalService.START_STOP))
                .build());
    assertThat(config.opcua().bind().getHostAddress()).isEqualTo("127.0.0.2");
    assertThat(config.opcua().port()).isEqualTo(4841);
    assertThat(config.opcua().hostnames()).containsExactly("gw");
    assertThat(config.opcua().security()).containsExactly(OpcUaSettings.Policy.NONE);
    assertThat(config.opcua().anonymous()).contains(Role.OPERATOR);
    assertThat(config.opcua().modes()).containsExactlyInAnyOrder(OpcUaSettings.Mode.values());
    assertThat(config.opcua().browseMemory()).isEqualTo(BrowseMemory.ARRAYS);
    assertThat(config.opcua().reverseConnect()).containsExactly(URI.create("opc.tcp://mes:4843"));
    assertThat(config.web())
        .isEqualTo(new WebSettings(false, InetAddress.getLoopbackAddress(), 81));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          networks.a.token-wachdog = 5ms         | did you mean "token-watchdog"?
          networks.a.token-watchdog = 256ms      | 1ms to 255ms
          networks.a.token-watchdog = 999999999d | 1ms to 255ms
          networks.a.min-frame-interval = 0.15ms | steps of 0.1ms
          networks.a.node = 255                  | use 1 to 254
          networks.a.mode = moniter              | did you mean "monitor"?
          networks.a.name = ゲートウェイ          | 10 ASCII characters
          networks.a.serve = block-read          | serve takes a list
          networks.a.area1 { size = 4 }          | start is missing
          networks.b.address = plc.example       | is not an IPv4 address
          networks.b.address = 127.0.250.255     | no node number
          networks.b.address = 127.0.250.10      | network a has the address
          networks.b { node = 3 }                | address is missing
          networks.address = 127.0.250.1         | is not in a network
          opcua.security = []                    | lists no policy
          opcua.anonymous = admin                | none, viewer, operator, engineer
          opcua.hostnames = ["opc.tcp://gw:1"]   | no host name
          opcua.modes = []                       | lists no mode
          opcua.modes = [Encrypt]                | did you mean "SignAndEncrypt"?
          opcua.browse-memory = word             | did you mean "words"?
          opcua.reverse-connect = ["mes:4843"]   | such as "opc.tcp://
          opcua.reverse-connect = ["opc.tcp://a"] | with a host and a port
          web.port = 4840                        | both have port 4840
          tags.A { area = 1, word = 0 }          | move it into a network's block
          networks.a.opcua.port = 4841           | move it out of the network's block
          datadir = x                            | did you mean "data-dir"?
          """)
  void namesTheLineAndTheFixOfAWrongSetting(String line, String message) {
    assertThat(Configs.errors("networks.a.address = 127.0.250.10\n" + line))
        .singleElement()
        .asString()
        .startsWith("test.conf:2: ")
        .contains(message);
  }

  @Test
  void refusesAnEmptyOrMissingFile() {
    assertThat(Configs.errors("")).singleElement().asString().contains("networks is missing");
    assertThat(Configs.errors(folder.resolve("no.conf")))
        .singleElement()
        .asString()
        .contains("no such file");
  }

  @Test
  void saysOnceThatATagMapIsNoConfiguration() {
    assertThat(Configs.errors(Path.of("../conf/tags/press.conf")))
        .singleElement()
        .asString()
        .contains("has tags but no network");
    assertThat(Configs.errors("network.a.tags.A { area = 1, word = 0 }"))
        .singleElement()
        .asString()
        .contains("did you mean \"networks\"?");
  }

  @Test
  void saysOnceThatASpreadsheetHasToBeImported() throws Exception {
    Path sheet = Files.writeString(folder.resolve("Tags.CSV"), "name,area,word\nA,2,16\n");
    Path including =
        Files.writeString(folder.resolve("gateway.conf"), Configs.withTags("include \"Tags.CSV\""));

    for (Path file : List.of(sheet, including)) {
      assertThat(Configs.errors(file))
          .singleElement()
          .asString()
          .startsWith(sheet + ": ")
          .contains("tags import");
    }
  }

  @Test
  void findsAllSixMistakesOfTheSampleInOneRun() {
    Path file = Configs.sample("mistakes.conf");

    assertThat(Configs.errors(file))
        .zipSatisfy(
            List.of(3, 5, 6, 7, 10, 14),
            (error, line) -> assertThat(error).startsWith(file + ":" + line + ": "));
  }

  @ParameterizedTest
  @ValueSource(strings = {"notepad-ansi.conf", "notepad-unicode.conf"})
  void readsNotepadsSamples(String name) throws Exception {
    assertThat(ConfigLoader.load(Configs.sample(name)).networks().get(0).tags().tags())
        .containsExactly(
            Tag.builder("プレス/荷重", new Address.Cyclic(Area.TWO, 16, 0), Format.of(TagType.FLOAT32))
                .description("ラム荷重①")
                .build());
  }

  @Test
  void shipsAConfigurationThatIsRightWithItsExamplesOnOrOff() throws Exception {
    OpcUaSettings defaults = OpcUaSettings.DEFAULTS;
    Path file = Path.of("../conf/gateway.conf");
    String examplesOn =
        Files.readString(file)
            .replaceAll("(?m)^ *# (?=[\\w-]+ [={])", "")
            .replace("mode = monitor", "mode = member");

    GatewayConfig shipped = ConfigLoader.load(file);
    GatewayConfig full = ConfigLoader.parse(examplesOn, file);

    assertThat(shipped.networks().get(0).settings().node().monitor()).isTrue();
    assertThat(full.warnings()).isEmpty();
    assertThat(full.opcua())
        .isEqualTo(
            new OpcUaSettings(
                defaults.bind(),
                defaults.port(),
                defaults.hostnames(),
                defaults.security(),
                defaults.anonymous(),
                defaults.modes(),
                BrowseMemory.WORDS,
                defaults.reverseConnect()));
    assertThat(full.networks().get(0).tags().tags())
        .extracting(Tag::pathText)
        .contains("Running", "Press/金型/温度", "Orders/Setpoint");
  }
}
