package flnet.gateway.enip.session;

import static flnet.gateway.enip.bench.Cell.FIRST;
import static flnet.gateway.enip.bench.Cell.SECOND;
import static flnet.gateway.enip.bench.Cell.STRANGER;
import static flnet.gateway.enip.bench.Cell.THIRD;
import static flnet.gateway.enip.bench.Cell.inputOnly;
import static flnet.gateway.enip.bench.Cell.owner;
import static flnet.gateway.enip.bench.Cell.setOutput;
import static flnet.gateway.enip.bench.Link.assertFlow;
import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.enip.bench.Cell;
import flnet.gateway.enip.bench.Client;
import flnet.gateway.enip.bench.Link;
import flnet.gateway.enip.bench.OnBench;
import flnet.gateway.enip.settings.Window.Fallback;
import flnet.gateway.scanner.Cip;
import flnet.gateway.scanner.Encapsulation;
import flnet.gateway.scanner.OpenRequest;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Who may have a socket, how many there may be, and for how long. */
class SessionsTest extends OnBench {
  @Test
  void closesTheSocketOfAnAddressThatIsNotListed() {
    assertThat(bench.connect(STRANGER).isOpen()).isFalse();
    assertThat(bench.status().refusals()).isOne();
    assertThat(bench.status().problems())
        .singleElement()
        .asString()
        .contains("192.168.1.99", "ethernet-ip.scanners");
    bench.run(60_000);
    assertThat(bench.status().problems()).isEmpty();
  }

  @Test
  void withNoListAnyoneMayReadButNotResetOrSetTheInactivityTime() {
    start(Cell.settings(Set.of(), Cell.press(Fallback.ZERO, Fallback.ZERO)));
    Client stranger = bench.session(STRANGER);
    assertFlow(1000, stranger.keep(inputOnly()));
    for (Client client : List.of(stranger, scanner)) {
      assertThat(client.request(Cip.reset()).code()).isEqualTo("0F");
      assertThat(client.request(Cip.set(0xF5, 1, 13, "01 00")).code()).isEqualTo("0F");
      assertThat(client.get(0xF5, 1, 13)).isEqualTo("78 00");
    }
  }

  @Test
  void hasRoomForSixteenSessions() {
    for (int i = 1; i < 16; i++) {
      bench.session(SECOND);
    }
    Client late = bench.connect(THIRD);
    assertThat(late.register().status()).isEqualTo(0x02);
    scanner.offer(Encapsulation.unregisterSession(scanner.handle()));
    assertThat(late.register().status()).isZero();
    assertThat(bench.status().sessions()).isEqualTo(16);
  }

  @Test
  void silentSocketsGiveWayToNewOnesTheOldestFirst() {
    List<Client> silent = Stream.generate(() -> bench.connect(THIRD)).limit(20).toList();
    assertThat(silent).filteredOn(Client::isOpen).isEqualTo(silent.subList(4, 20));
    assertThat(bench.session(SECOND).get(1, 1, 1)).isEqualTo("34 12");
    assertThat(scanner.isOpen()).isTrue();
  }

  @Test
  void closesASocket120SecondsAfterItsLastWholePacketAndKeepsItsClass1Connection() {
    Link owner = scanner.keep(owner());
    bench.run(100_000);
    scanner.offer(Encapsulation.request(0x00, 0, ""));
    bench.run(100_000);
    scanner.write(new byte[23]);
    bench.run(19_999);
    assertThat(scanner.isOpen()).isTrue();
    bench.run(1);
    assertThat(scanner.isOpen()).isFalse();
    assertFlow(1000, owner);
  }

  @Test
  void aNewInactivityTimeHoldsForEverySocket() {
    Client other = bench.connect(SECOND);
    assertThat(scanner.request(Cip.set(0xF5, 1, 13, "05 00")).code()).isEqualTo("00");
    assertThat(scanner.get(0xF5, 1, 13)).isEqualTo("05 00");
    bench.run(4999);
    assertThat(other.isOpen()).isTrue();
    bench.run(1);
    assertThat(other.isOpen()).isFalse();
  }

  @Test
  void anInactivityTimeOfZeroClosesNothing() {
    scanner.request(Cip.set(0xF5, 1, 13, "00 00"));
    bench.pause(86_400_000);
    bench.adapter.advance();
    assertThat(scanner.isOpen()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"10 0E, 00, 10 0E", "11 0E, 09, 78 00", "05, 13, 78 00", "05 00 00, 15, 78 00"})
  void theInactivityTimeIsAtMostAnHour(String data, String code, String after) {
    assertThat(scanner.request(Cip.set(0xF5, 1, 13, data)).code()).isEqualTo(code);
    assertThat(scanner.get(0xF5, 1, 13)).isEqualTo(after);
  }

  @Test
  void aResetEndsEverySessionAndConnectionAndAsksNothingOfTheRing() {
    scanner.requestAndWait(setOutput("01 02 03 04"));
    int requests = bench.ring.requests();
    Client other = bench.session(SECOND);
    other.open(OpenRequest.explicit());
    Link reader = other.keep(inputOnly());
    assertThat(scanner.request(Cip.reset()).code()).isEqualTo("00");
    reader.assertSilent();
    assertThat(List.of(scanner, other)).noneMatch(Client::isOpen);
    assertThat(bench.status().messageConnections()).isZero();
    assertThat(bench.ring.requests()).isEqualTo(requests);
    assertThat(bench.nextTurn()).isEqualTo("01 02 03 04");
  }

  @Test
  void aStoppedAdapterTakesNoSocket() {
    assertThat(bench.adapter.stop()).isNotCompletedExceptionally();
    assertThat(scanner.isOpen()).isFalse();
    assertThat(bench.connect(FIRST).isOpen()).isFalse();
    assertThat(bench.status().refusals()).isZero();
  }
}
