package flnet.gateway.enip.session;

import static flnet.gateway.enip.bench.Cell.FIRST;
import static flnet.gateway.enip.bench.Cell.OTHER_SUBNET;
import static flnet.gateway.enip.bench.Cell.STRANGER;
import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.enip.bench.Bench;
import flnet.gateway.enip.bench.Cell;
import flnet.gateway.enip.bench.OnBench;
import flnet.gateway.scanner.Cip;
import flnet.gateway.scanner.Encapsulation;
import flnet.gateway.scanner.Hex;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The three List commands. */
class DiscoveryTest extends OnBench {
  private static final InetSocketAddress BROWSER = new InetSocketAddress(FIRST, 50_000);

  @ParameterizedTest(name = "command {0}")
  @CsvSource({
    "0x63, 01 00 0C 00 29 00 01 00 00 02 AF 12 C0 A8 01 0A 00 00 00 00 00 00 00 00 34 12 0C 00 07 02 01 01 30 00 D4 C3 B2 A1 07 47 61 74 65 77 61 79 03",
    "0x04, 01 00 00 01 14 00 01 00 20 01 43 6F 6D 6D 75 6E 69 63 61 74 69 6F 6E 73 00 00",
    "0x64, 00 00"
  })
  void answersAtOnceOnTcpAndByUnicast(int command, String data) {
    Encapsulation request = Encapsulation.request(command, 0, "").withContext(77);
    Encapsulation reply = new Encapsulation(command, 0, 0, 77, 0, data);
    assertThat(bench.connect(FIRST).exchange(request)).isEqualTo(reply);
    bench.ask(BROWSER, request.toBytes(), false);
    assertThat(bench.replies).containsExactly(new Bench.Sent(BROWSER, Hex.of(reply.toBytes()), 0));
  }

  @ParameterizedTest(name = "asked for {0} ms")
  @CsvSource({"0, 2000", "1, 500", "499, 500", "1000, 1000", "65535, 2000"})
  void spreadsItsRepliesToBroadcasts(int askedMillis, long mostMillis) {
    List<Long> delays = new ArrayList<>();
    for (int i = 0; i < 100; i++) {
      long start = bench.millis();
      bench.ask(
          BROWSER,
          Encapsulation.listIdentity().withContext(0x7777_0000L + askedMillis).toBytes(),
          true);
      bench.run(2000);
      delays.add(bench.replies.remove(0).atMillis() - start);
    }
    assertThat(Collections.min(delays)).isBetween(0L, mostMillis / 10);
    assertThat(Collections.max(delays)).isBetween(mostMillis * 9 / 10, mostMillis);
    assertThat(bench.replies).isEmpty();
  }

  @Test
  void keepsOneReplyForEachSenderAndSixteenInAll() {
    for (int i = 0; i < 60; i++) {
      bench.ask(
          new InetSocketAddress(FIRST, 50_000 + i / 3),
          Encapsulation.listIdentity().toBytes(),
          true);
    }
    bench.run(2000);
    assertThat(bench.replies).extracting(Bench.Sent::to).hasSize(16).doesNotHaveDuplicates();
  }

  @Test
  void dropsDatagramsThatAreNoListRequests() {
    byte[] good = Encapsulation.listIdentity().toBytes();
    List.of(
            new byte[0],
            Arrays.copyOf(good, 23),
            Arrays.copyOf(good, 25),
            Encapsulation.request(0x63, 0, "00 00").toBytes(),
            Arrays.copyOf(Encapsulation.request(0x63, 0, "00 00").toBytes(), 24),
            new Encapsulation(0x63, 0, 0, 0, 1, "").toBytes(),
            Encapsulation.request(0x65, 0, "").toBytes(),
            scanner.unconnected(Cip.reset()).toBytes())
        .forEach(datagram -> bench.ask(BROWSER, datagram, false));
    bench.run(2000);
    assertThat(bench.replies).isEmpty();
    assertThat(scanner.isOpen()).isTrue();
  }

  @Test
  void answersOnlyListedScanners() {
    bench.ask(
        new InetSocketAddress(STRANGER, 50_000), Encapsulation.listIdentity().toBytes(), false);
    assertThat(bench.replies).isEmpty();
  }

  @Test
  void answersAnotherSubnetOnlyByUnicast() {
    start(Cell.settings(Set.of(), Cell.oven()));
    InetSocketAddress far = new InetSocketAddress(OTHER_SUBNET, 50_000);
    bench.ask(far, Encapsulation.listIdentity().toBytes(), true);
    bench.run(2000);
    assertThat(bench.replies).isEmpty();
    bench.ask(far, Encapsulation.listIdentity().toBytes(), false);
    assertThat(bench.replies).hasSize(1);
  }
}
