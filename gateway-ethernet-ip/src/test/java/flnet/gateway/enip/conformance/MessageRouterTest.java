package flnet.gateway.enip.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.scanner.Hex;
import flnet.gateway.scanner.OpenRequest;
import java.util.Map;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** PUB00166, 4.2: the Message Router object. */
class MessageRouterTest extends OnObjects {
  @Test
  @DisplayName("4.2/2 lists the six classes, and has nothing to set")
  void attributes() {
    assertAttributes(2, 1, Map.of(1, "06 00 01 00 02 00 04 00 06 00 F5 00 F6 00"));
    assertSets(2, 1, attribute -> attribute == 1 ? "0E" : "14");
  }

  /** The document's first case can mean the size of either path, so both are tried. */
  @ParameterizedTest(name = "4.2/5 refuses a Forward_Open with {0}")
  @CsvSource({
    "a connection path size that is one more, 41, 03, 13",
    "a request path size that is one more, 1, 03, 04",
    "class 0, 3, 00, 16",
    "instance 0, 5, 00, 16",
    "a wrong class segment, 2, FF, 04",
    "a wrong instance segment, 4, FF, 04"
  })
  void damagedPath(String damage, int offset, String value, String code) {
    byte[] request = Hex.bytes(OpenRequest.explicit().toOpen());
    request[offset] = Hex.bytes(value)[0];
    assertThat(scanner.request(Hex.of(request)).code()).isEqualTo(code);
  }

  @Test
  void takesSegmentsOfSixteenBits() {
    assertThat(ask("0E 06 21 00 01 00 25 00 01 00 31 00 01 00").value()).isEqualTo("34 12");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0E",
        "0E 00",
        "0E 03 20 01 24 01",
        "0E 01 21 00",
        "0E 02 24 01 20 01",
        "0E 04 20 01 24 01 30 01 30 01",
        "4C 03 91 03 54 61 67 00"
      })
  void refusesPathsThatAreCutOutOfOrderOrSymbolic(String message) {
    assertRefused(message, "04");
  }
}
