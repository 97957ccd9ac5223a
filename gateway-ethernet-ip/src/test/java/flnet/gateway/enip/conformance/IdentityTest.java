package flnet.gateway.enip.conformance;

import static flnet.gateway.enip.bench.Cell.FIRST;
import static flnet.gateway.enip.bench.Cell.inputOnly;
import static flnet.gateway.enip.bench.Cell.owner;
import static flnet.gateway.enip.bench.Link.assertFlow;
import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.enip.bench.Link;
import java.util.Map;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** PUB00166, 4.1: the Identity object. */
class IdentityTest extends OnObjects {
  private static final String NAME = "07 47 61 74 65 77 61 79";

  @Test
  @DisplayName("4.1/2 has the attributes 1 to 8, and none can be set")
  void attributes() {
    assertAttributes(
        1,
        1,
        Map.of(
            1,
            "34 12",
            2,
            "0C 00",
            3,
            "07 02",
            4,
            "01 01",
            5,
            "30 00",
            6,
            "D4 C3 B2 A1",
            7,
            NAME,
            8,
            "03"));
    assertSets(1, 1, attribute -> attribute >= 1 && attribute <= 8 ? "0E" : "14");
  }

  @Test
  @DisplayName("4.1/2 shows in its status whether it is owned, and running or idle")
  void status() {
    scanner.keep(inputOnly());
    assertThat(scanner.get(1, 1, 5)).isEqualTo("60 00");
    Link owner = scanner.keep(owner());
    assertThat(scanner.get(1, 1, 5)).isEqualTo("61 00");
    owner.idle();
    assertThat(scanner.get(1, 1, 5)).isEqualTo("71 00");
  }

  @Test
  @DisplayName("4.1/3.2 gives the attributes 1 to 7 for Get_Attributes_All")
  void all() {
    assertThat(ask("01 02 20 01 24 01").value())
        .isEqualTo("34 12 0C 00 07 02 01 01 30 00 D4 C3 B2 A1 " + NAME);
  }

  @ParameterizedTest(name = "4.1/{0} has no Reset of the class, with the data [{1}]")
  @CsvSource({"5.1, 02", "5.1, FF", "6.1, 00", "6.1, 01", "6.1, ''"})
  void resetOfClass(String step, String type) {
    assertRefused("05 02 20 01 24 00" + type, "08");
  }

  @ParameterizedTest(name = "4.1/{0} refuses a Reset of type {1}")
  @CsvSource({"5.2, 02", "5.2, FF", "6.2, 01"})
  void resetOfOtherType(String step, String type) {
    assertRefused("05 02 20 01 24 01" + type, "20");
  }

  @ParameterizedTest(
      name = "4.1/6.2 answers a Reset with the data [{0}], and then ends the session")
  @ValueSource(strings = {"00", ""})
  void reset(String type) {
    assertThat(scanner.request("05 02 20 01 24 01" + type).code()).isEqualTo("00");
    bench.run(3000);
    assertThat(scanner.isOpen()).isFalse();
    assertThat(bench.session(FIRST).get(1, 1, 5)).isEqualTo("30 00");
  }

  @Test
  @DisplayName("4.1/6.2 refuses a Reset while an output is owned")
  void resetWhileOwned() {
    Link owner = scanner.keep(owner());
    assertRefused("05 02 20 01 24 01", "10");
    assertFlow(1000, owner);
  }

  @Test
  @DisplayName("4.1/6.5 has no instance beyond its highest")
  void instances() {
    assertThat(ask("0E 03 20 01 24 00 30 02").value()).isEqualTo("01 00");
    assertThat(ask("0E 03 20 01 24 01 30 01").code()).isEqualTo("00");
    assertRefused("0E 03 20 01 24 02 30 01", "16");
  }
}
