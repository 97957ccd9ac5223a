package flnet.gateway.enip.connection;

import static flnet.gateway.enip.bench.Cell.FIRST;
import static flnet.gateway.enip.bench.Cell.PRESS_WORDS;
import static flnet.gateway.enip.bench.Cell.SECOND;
import static flnet.gateway.enip.bench.Cell.STRANGER;
import static flnet.gateway.enip.bench.Cell.THIRD;
import static flnet.gateway.enip.bench.Cell.inputOnly;
import static flnet.gateway.enip.bench.Cell.owner;
import static flnet.gateway.enip.bench.Link.assertFlow;
import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.enip.bench.Bench;
import flnet.gateway.enip.bench.Client;
import flnet.gateway.enip.bench.OnBench;
import flnet.gateway.scanner.Cip;
import flnet.gateway.scanner.CipReply;
import flnet.gateway.scanner.Hex;
import flnet.gateway.scanner.OpenRequest;
import flnet.gateway.scanner.PacketItem;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The bytes of an open, and the refusals and limits that ODVA's procedures do not try. */
class OpeningTest extends OnBench {
  private static final String TRIAD = "01 02 03 04 05 06 07 08";

  @ParameterizedTest
  @CsvSource({"54, 0A 48, 0E 48, D4", "5B, 0A 00 00 48, 0E 00 00 48, DB"})
  void opensAndProducesByteForByte(
      String service, String toAdapter, String toScanner, String replyService) {
    String request =
        service
            + "02 20 06 24 01 0A 0E 00 00 00 00 AA BB CC DD"
            + TRIAD
            + "00 00 00 00 50 C3 00 00"
            + toAdapter
            + "A0 86 01 00"
            + toScanner
            + "01 04 20 04 24 C5 2C 96 2C 64";
    List<PacketItem> items = scanner.exchange(scanner.unconnected(request)).items();
    bench.run(0);
    assertThat(items).hasSize(2);
    assertThat(items.get(1).body())
        .matches(
            replyService
                + " 00 00 00 .. .. .. .. AA BB CC DD "
                + TRIAD
                + " 50 C3 00 00 A0 86 01 00 00 00");
    assertThat(bench.inputs)
        .containsExactly(
            new Bench.Sent(
                new InetSocketAddress(FIRST, 2222),
                "02 00 02 80 08 00 AA BB CC DD 01 00 00 00 B1 00 0E 00 01 00 07 00 01 00 "
                    + PRESS_WORDS,
                0));
  }

  static Stream<Arguments> refusals() {
    return Stream.of(
        Arguments.of("0111", owner().intervalsMicros(9999, 10_000)),
        Arguments.of("0111", owner().intervalsMicros(10_000, 9999)),
        Arguments.of("0111", owner().intervalsMicros(10_000_001, 10_000)),
        Arguments.of("0111", owner().intervalsMicros(10_000, -1)),
        Arguments.of("0111", OpenRequest.explicit().intervalMillis(0)),
        Arguments.of("011C", owner().transport(0x02)),
        Arguments.of("011D", owner().transport(0x21)),
        Arguments.of("011E", OpenRequest.explicit().transport(0x23)),
        Arguments.of("011F", owner().flags(0x4200, 0x4000)),
        Arguments.of("0120", OpenRequest.explicit().flags(0x4200, 0x4000)),
        Arguments.of("0123", owner().flags(0x2000, 0x4000)),
        Arguments.of("0124", owner().flags(0x4000, 0)),
        Arguments.of("0124", OpenRequest.explicit().multicast()),
        Arguments.of("0125", owner().flags(0xC000, 0x4000)),
        Arguments.of("0127 0006", OpenRequest.explicit().sizes(5, 500)),
        Arguments.of("0128 0FEC", OpenRequest.explicit().large().sizes(500, 4077)),
        Arguments.of("0129", owner().path("20 04 24 01 2C 96 2C 64")),
        Arguments.of("012A", owner().path("20 04 2C B5 2C 83")),
        Arguments.of("012B", owner().path("20 04 2C 96 2C 65")),
        Arguments.of("012F", owner().path("20 04 2C 96 2C 83")),
        Arguments.of("0132", owner().flags(0, 0)),
        Arguments.of("0133", owner().multiplier(8)),
        Arguments.of("0315", owner().key("01 00")),
        Arguments.of("0315", owner().path("91 03 54 61 67 00")),
        Arguments.of("0315", owner().path("20 04 2C 64")),
        Arguments.of("0315", owner().path("20 04 2C 96 2C 64 80 01")),
        Arguments.of("0315", owner().path("")));
  }

  @ParameterizedTest(name = "{index}: {0}")
  @MethodSource("refusals")
  void refusesAndTellsTheEngineerTheCode(String code, OpenRequest request) {
    assertThat(scanner.tryOpen(request)).isEqualTo("01 " + code);
    assertThat(bench.status().problems())
        .singleElement()
        .asString()
        .contains("192.168.1.20", "0x" + code.substring(0, 4));
    assertThat(scanner.tryOpen(owner())).isEqualTo("00");
  }

  @Test
  void takesTheServerBitAnInhibitTimeAndLongSegments() {
    assertFlow(
        1000,
        scanner.keep(
            owner()
                .transport(0x81)
                .key(Cip.key(0, 0, 0, 0, 0) + "43 05")
                .path("21 00 04 00 25 00 C5 00 2D 00 96 00 25 00 64 00")));
  }

  @Test
  void refusesARequestThatIsCutAnywhere() {
    byte[] whole = Hex.bytes(owner().toOpen());
    for (int size = 7; size < whole.length; size++) {
      CipReply reply = scanner.request(Hex.of(Arrays.copyOf(whole, size)));
      assertThat(reply.code()).isEqualTo("13");
      assertThat(Hex.size(reply.data())).isEqualTo(10);
    }
  }

  @Test
  void onlyAWriterMayOwnAnOutput() {
    Client reader = bench.session(THIRD);
    assertThat(reader.tryOpen(owner())).isEqualTo("0F");
    assertThat(reader.tryOpen(inputOnly())).isEqualTo("00");
    assertThat(bench.session(SECOND).tryOpen(owner())).isEqualTo("00");
  }

  @Test
  void hasRoomFor64Class1AndBesideThem32Class3Connections() {
    OpenRequest first = inputOnly();
    scanner.open(first);
    for (int i = 1; i < 64; i++) {
      scanner.open(inputOnly());
    }
    for (int i = 0; i < 32; i++) {
      scanner.open(OpenRequest.explicit());
    }
    assertThat(scanner.tryOpen(owner())).isEqualTo("01 0113");
    assertThat(scanner.tryOpen(OpenRequest.explicit())).isEqualTo("01 0113");
    scanner.tryClose(first);
    assertThat(scanner.tryOpen(owner())).isEqualTo("00");
  }

  @Test
  void eachPartOfTheTriadTellsConnectionsApart() {
    scanner.open(inputOnly().triad(1, 2, 3));
    assertThat(
            Stream.of(
                    inputOnly().triad(9, 2, 3),
                    inputOnly().triad(1, 9, 3),
                    inputOnly().triad(1, 2, 9))
                .map(scanner::tryOpen))
        .containsOnly("00");
    assertThat(bench.session(SECOND).tryOpen(OpenRequest.explicit().triad(1, 2, 3)))
        .isEqualTo("01 0100");
  }

  @Test
  void unicastGoesToTheScannerWhateverAddressItNames() {
    scanner.open(inputOnly(), PacketItem.socketAddress(0x8001, STRANGER, 3000));
    bench.run(0);
    assertThat(bench.inputs)
        .extracting(Bench.Sent::to)
        .containsExactly(new InetSocketAddress(FIRST, 3000));
  }
}
