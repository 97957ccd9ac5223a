package flnet.gateway.app.config;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TurnCheckTest {
  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      value = {
        "area2 { start = 0, size = 5000 } | stays out of the ring if a node asks for a frame interval of",
        "area2 { start = 0, size = 5000 }, min-frame-interval = 5ms | stays out of the ring whatever",
        "area2 { start = 0, size = 4096 }, link-speed = 1Gbps | at 1000 Mbit/s the gateway sends no messages if",
        "token-watchdog = 10ms | token-watchdog = 30ms fits any ring"
      })
  void warnsOfATurnThatMayNotFit(String keys, String warning) {
    assertThat(parse(keys).warnings()).singleElement().asString().contains(warning);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "area2 { start = 0, size = 2048 }",
        "area2 { start = 0, size = 5000 }, token-watchdog = 90ms",
        "area2 { start = 0, size = 5000 }, mode = monitor"
      })
  void saysNothingOfATurnThatFitsAnyRing(String keys) {
    assertThat(parse(keys).warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"auto, 0", "10, 10", "10Mbps, 10", "100 Mbit/s, 100", "100M, 100", "1Gbps, 1000"})
  void readsALinkSpeedAsPeopleWriteIt(String text, int megabits) {
    assertThat(
            parse("link-speed = \"" + text + "\"")
                .networks()
                .get(0)
                .settings()
                .node()
                .linkMegabits())
        .isEqualTo(megabits);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "fast", "10MB", "10000000"})
  void refusesAnyOtherLinkSpeed(String text) {
    assertThat(Configs.errors(config("link-speed = " + text)))
        .singleElement()
        .asString()
        .contains("10Mbps");
  }

  private static GatewayConfig parse(String keys) {
    return Configs.parse(config(keys));
  }

  private static String config(String keys) {
    return "networks.line1 { address = 127.0.250.10, " + keys + " }";
  }
}
