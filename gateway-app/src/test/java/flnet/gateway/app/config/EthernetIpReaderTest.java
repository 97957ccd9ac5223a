package flnet.gateway.app.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import flnet.gateway.app.config.text.Literals;
import flnet.gateway.core.memory.Reservation;
import flnet.gateway.core.slave.Region;
import flnet.gateway.core.wire.Area;
import flnet.gateway.enip.settings.AdapterSettings;
import flnet.gateway.enip.settings.Identity;
import flnet.gateway.enip.settings.Window;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The block {@code ethernet-ip}. This node sends area 1 words 64-67 and area 2 words 1024-1087. */
class EthernetIpReaderTest {
  private static final String RING = Configs.withTags("");
  private static final String INPUT = "input { area = 2, start = 0, size = 64 }";
  private static final String OUTPUT =
      "output { area = 2, start = 1040, size = 4, writers = [10.0.0.20] }";
  private static final String LINE2 =
      "networks.line2 { address = 127.0.251.10, area2 { start = 1024, size = 64 } }\n";

  @Test
  void isOffWithoutItsBlockOrIfThatOnlyServesSubstitutions() {
    assertThat(Configs.parse(RING).ethernetIp()).isEmpty();
    assertThat(
            Configs.parse(RING + "ethernet-ip.site = x\nnetworks.line1.name = ${ethernet-ip.site}")
                .ethernetIp())
        .isEmpty();
  }

  @Test
  void hasTheDefaultsOfTheManual() {
    GatewayConfig config = Configs.parse(RING + block(""));

    assertThat(config.warnings()).isEmpty();
    assertThat(config.ethernetIp())
        .contains(
            new AdapterSettings(
                Literals.address("10.0.0.1"),
                new Identity(65535, 1, "flnet-gateway", 0x0A000001),
                Set.of(),
                List.of(
                    new Window(
                        "press",
                        0,
                        "line1",
                        new Region(Area.TWO, 0, 64),
                        new Window.Output(
                            new Region(Area.TWO, 1040, 4),
                            Set.of(Literals.address("10.0.0.20")),
                            Window.Fallback.ZERO,
                            Window.Fallback.ZERO)))));
  }

  @Test
  void readsEveryKeyAndReservesEachOutputOnItsOwnNetwork() {
    GatewayConfig config =
        Configs.parse(
            RING
                + LINE2
                + block(
                    """
        product-code = 7, product-name = "Line gateway", serial-number = 0xFFFFFFFE, scanners = [10.0.0.20, 10.0.0.21]
        windows.press { network = line2, number = 31, output { on-idle = hold, on-timeout = hold } }
        windows.input { network = line1, number = 2, input { area = 1, start = 266, size = 246 } }
        """));

    AdapterSettings settings = config.ethernetIp().orElseThrow();
    assertThat(settings.identity()).isEqualTo(new Identity(65535, 7, "Line gateway", -2));
    assertThat(settings.scanners()).hasSize(2);
    assertThat(settings.windows())
        .extracting(Window::name, Window::network, Window::inputAssembly, Window::inputBytes)
        .containsExactly(tuple("input", "line1", 102, 496), tuple("press", "line2", 131, 132));
    assertThat(settings.windows().get(1).output())
        .extracting(Window.Output::onIdle, Window.Output::onTimeout)
        .containsOnly(Window.Fallback.HOLD);
    assertThat(config.networks())
        .extracting(network -> network.settings().node().reserved())
        .containsExactly(
            List.of(),
            List.of(
                new Reservation(
                    "ethernet-ip.windows.press.output", new Region(Area.TWO, 1040, 4))));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      address = 0.0.0.0 | is not the IPv4 address of one machine
      address = gateway.local | like 192.168.1.10
      vendor-id = 0 | use 1 to 65535
      product-code = 65536 | use 1 to 65535
      product-name = "プレス" | use 1 to 32 ASCII characters
      product-name = "123456789012345678901234567890123" | use 1 to 32 ASCII characters
      serial-number = -1 | use 0 to 4294967295
      scanners = 10.0.0.20 | takes a list
      scanners = [239.1.1.1] | is not the IPv4 address of one machine
      scanners = [10.0.0.21] | the writer 10.0.0.20 may not connect; add it to ethernet-ip.scanners too
      scanner = [10.0.0.20] | unknown key "scanner"
      input.area = 2 | input does not belong here; move it into a window's block
      windows.input.area = 2 | input is not in a window
      windows."a/b" { number = 1, input { area = 1, start = 0, size = 1 } } | has a /
      windows.b.input { area = 1, start = 0, size = 1 } | window press has the number 0 too
      windows.b.number = 1 | input is missing
      windows.press.number = 32 | use 0 to 31
      windows.press.network = line9 | network "line9" is unknown
      windows.press.writers = [10.0.0.20] | move it into the block output
      windows.press.input.size = 247 | use 1 to 246 words
      windows.press.input.area = 3 | use 1 to 2
      windows.press.input { area = 1, start = 500 } | run past the area's last word, 511
      windows.press.output.size = 249 | use 1 to 248
      windows.press.output.start = 1085 | words 1085-1088 are not all in this node's area2 on line1 (words 1024-1087)
      windows.press.output.writers = [] | writers lists nobody
      windows.press.output.on-idle = keep | on-idle "keep" is unknown
      windows.b { number = 1, input { area = 1, start = 0, size = 1 }, output { area = 2, start = 1050, size = 1 } } | writers is missing
      windows.b { number = 1, input { area = 1, start = 0, size = 1 }, output { area = 2, start = 1043, size = 1, writers = [10.0.0.9] } } | it overlaps ethernet-ip.windows.press.output (area 2 words 1040-1043)
      """)
  void givesOneErrorForOneMistake(String mistake, String error) {
    assertThat(Configs.errors(RING + block(mistake)))
        .singleElement()
        .asString()
        .contains("ethernet-ip", error);
  }

  @Test
  void namesWhatIsMissing() {
    assertThat(Configs.errors(RING + "ethernet-ip {}"))
        .satisfiesExactly(
            error -> assertThat(error).contains("address is missing"),
            error -> assertThat(error).contains("vendor-id is missing"),
            error -> assertThat(error).contains("windows is missing"));
    assertThat(Configs.errors(RING + LINE2 + block("")))
        .singleElement()
        .asString()
        .contains("network is missing; there are several, so add one of line1, line2");
  }

  @Test
  void refusesAnOutputOnAMonitorButNotAnInput() {
    String monitor = "networks.line1 { address = 127.0.250.10, mode = monitor }\n";

    assertThat(Configs.errors(monitor + block("")))
        .singleElement()
        .asString()
        .contains("network line1 is a monitor");
    assertThat(Configs.errors(monitor + block("").replace(OUTPUT, ""))).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {1024, 1040})
  void refusesAnOutputThatASlaveWouldObeyWhetherItIsConfiguredOrNot(int start) {
    String master =
        "networks.line1 { area1 { start = 256, size = 4 }, remote-io.Valves { node = 1, outputs = 8 } }\n";

    assertThat(Configs.errors(RING + master + block("windows.press.output.start = " + start)))
        .singleElement()
        .asString()
        .contains("a slave of remote I/O takes its orders");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "word = 1043, writable = true",
        "word = 1039, type = int32, initial = 1",
        "word = 1040, bit = 3, writable = true, retain = true",
        "word = 1041, writable = true, revert-after = 1s"
      })
  void refusesATagThatWouldSetAnOutputsWords(String keys) {
    assertThat(Configs.errors(Configs.withTags("A { area = 2, " + keys + " }") + block("")))
        .singleElement()
        .asString()
        .startsWith("test.conf:2:")
        .contains("it lies in the words of ethernet-ip.windows.press.output");
  }

  @Test
  void letsATagReadAnOutputOrWriteTheWordsBesideIt() {
    String tags =
        "A { area = 2, word = 1040 }, B { area = 2, word = 1039, writable = true }, C { area = 2, word = 1044, initial = 1 }";

    assertThat(Configs.parse(Configs.withTags(tags) + block("")).warnings()).isEmpty();
  }

  @Test
  void warnsOfAnAddressOnARingsSubnet() {
    assertThat(Configs.parse(RING + block("").replace("10.0.0.1,", "127.0.250.11,")).warnings())
        .singleElement()
        .asString()
        .contains("on the subnet of network line1");
  }

  private static String block(String more) {
    return "ethernet-ip { address = 10.0.0.1, vendor-id = 65535\nwindows.press { "
        + INPUT
        + "\n"
        + OUTPUT
        + " }\n"
        + more
        + "\n}\n";
  }
}
