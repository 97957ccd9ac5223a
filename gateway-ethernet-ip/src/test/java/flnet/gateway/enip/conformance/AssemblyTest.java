package flnet.gateway.enip.conformance;

import static flnet.gateway.enip.bench.Cell.PRESS_WORDS;
import static flnet.gateway.enip.bench.Cell.ZEROS;
import static flnet.gateway.enip.bench.Cell.setOutput;
import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.scanner.Cip;
import flnet.gateway.scanner.Hex;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** PUB00166, 4.3: the Assembly object, whose instances are all static. */
class AssemblyTest extends OnObjects {
  @Test
  @DisplayName("4.3/2 an input has its data and size, and neither can be set")
  void input() {
    assertAttributes(4, 100, Map.of(3, "07 00 01 00 " + PRESS_WORDS, 4, "0C 00"));
    assertSets(4, 100, attribute -> attribute == 3 || attribute == 4 ? "0E" : "14");
  }

  @Test
  @DisplayName("4.3/2 an output has its data and size, and only the data can be set")
  void output() {
    assertAttributes(4, 150, Map.of(3, ZEROS, 4, "04 00"));
    IntStream.rangeClosed(0, LAST_ATTRIBUTE)
        .filter(attribute -> attribute != 3)
        .forEach(
            attribute ->
                assertRefused(Cip.set(4, 150, attribute, "04 00"), attribute == 4 ? "0E" : "14"));
    assertThat(scanner.requestAndWait(setOutput(ZEROS)).code()).isEqualTo("00");
  }

  @Test
  @DisplayName("4.3/5.1 refuses data of the wrong size")
  void wrongSize() {
    assertRefused(setOutput("01 02 03"), "13");
    assertRefused(setOutput("01 02 03 04 05"), "15");
    assertThat(bench.nextTurn()).isEqualTo(ZEROS);
  }

  @Test
  @DisplayName("4.3/6.0 has only the configured instances, all in the range that is the vendor's")
  void instances() {
    assertThat(
            IntStream.rangeClosed(1, 1000)
                .filter(instance -> ask(Cip.get(4, instance, 4)).status() != 0x16))
        .containsExactly(100, 131, 150, 197, 198, 199);
  }

  @Test
  @DisplayName("4.3/6.1 reads back the data that was set")
  void setData() {
    assertThat(scanner.requestAndWait(setOutput("01 02 03 04")).code()).isEqualTo("00");
    assertThat(ask(Cip.get(4, 150, 3)).value()).isEqualTo("01 02 03 04");
  }

  @ParameterizedTest(name = "4.3/6.2 instance {0} has {1} bytes of data, as its size says")
  @CsvSource({"100, 12", "131, 496", "150, 4", "197, 0", "198, 0", "199, 0"})
  void size(int instance, int sizeBytes) {
    assertThat(ask(Cip.get(4, instance, 4)).value()).isEqualTo(Hex.u16(sizeBytes));
    assertThat(Hex.size(ask(Cip.get(4, instance, 3)).value())).isEqualTo(sizeBytes);
  }
}
