package flnet.gateway.enip.object;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.enip.bench.OnBench;
import flnet.gateway.scanner.Cip;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The TCP/IP Interface and Ethernet Link objects, for which we have no procedure of ODVA's. */
class NetworkObjectsTest extends OnBench {
  @ParameterizedTest(name = "class {0}, attribute {1}")
  @CsvSource({
    "0xF5, 1, 01 00 00 00",
    "0xF5, 2, 00 00 00 00",
    "0xF5, 3, 00 00 00 00",
    "0xF5, 4, 02 00 20 F6 24 01",
    "0xF5, 5, 0A 01 A8 C0 00 FF FF FF 00 00 00 00 00 00 00 00 00 00 00 00 00 00",
    "0xF5, 6, 00 00",
    "0xF5, 8, 01",
    "0xF5, 9, 00 00 20 00 20 02 C0 EF",
    "0xF6, 1, 00 00 00 00",
    "0xF6, 2, 13 00 00 00",
    "0xF6, 3, 02 00 00 AA BB CC",
    "0xF6, 11, 00 00 00 00 00"
  })
  void hasAValueThatCannotBeSet(int classCode, int attribute, String value) {
    assertThat(scanner.get(classCode, 1, attribute)).isEqualTo(value);
    assertThat(scanner.request(Cip.set(classCode, 1, attribute, value)).code()).isEqualTo("0E");
  }

  @ParameterizedTest
  @ValueSource(ints = {0xF5, 0xF6})
  void hasRevisionFourAndOneInstance(int classCode) {
    assertThat(scanner.get(classCode, 0, 1)).isEqualTo("04 00");
    assertThat(scanner.request(Cip.get(classCode, 1, 7)).code()).isEqualTo("14");
    assertThat(scanner.request(Cip.get(classCode, 2, 1)).code()).isEqualTo("16");
  }
}
