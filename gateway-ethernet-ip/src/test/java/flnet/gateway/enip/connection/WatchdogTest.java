package flnet.gateway.enip.connection;

import static flnet.gateway.enip.bench.Cell.FIRST;
import static flnet.gateway.enip.bench.Cell.SECOND;
import static flnet.gateway.enip.bench.Cell.THIRD;
import static flnet.gateway.enip.bench.Cell.ZEROS;
import static flnet.gateway.enip.bench.Cell.inputOnly;
import static flnet.gateway.enip.bench.Cell.listenOnly;
import static flnet.gateway.enip.bench.Cell.owner;
import static flnet.gateway.enip.bench.Link.FIRST_OUTPUT;
import static flnet.gateway.enip.bench.Link.assertFlow;
import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.enip.bench.Client;
import flnet.gateway.enip.bench.Link;
import flnet.gateway.enip.bench.OnBench;
import flnet.gateway.scanner.IoDatagram;
import flnet.gateway.scanner.OpenRequest;
import flnet.gateway.scanner.Opened;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What feeds a connection's watchdog, and what follows a timeout. */
class WatchdogTest extends OnBench {
  @ParameterizedTest
  @CsvSource({"0, 400", "1, 800", "7, 51200"})
  void timesOutAfterTheConsumedIntervalTimesItsMultiplier(int multiplier, int millis) {
    scanner
        .link(scanner.open(owner().intervalsMicros(100_000, 30_000).multiplier(multiplier)))
        .send();
    bench.run(millis - 1);
    assertThat(bench.status().timeouts()).isZero();
    bench.run(1);
    assertThat(bench.status().connections()).isEmpty();
    assertThat(bench.status().problems())
        .singleElement()
        .asString()
        .contains("192.168.1.20", "press", millis + " ms");
  }

  @Test
  void waitsLongerThanTenSecondsForTheFirstPacketIfItsTimeoutIsLonger() {
    scanner.open(owner().multiplier(5));
    bench.run(12_799);
    assertThat(bench.status().timeouts()).isZero();
    bench.run(1);
    assertThat(bench.status().timeouts()).isOne();
  }

  @Test
  void packetsThatAreForeignOldOrMalformedNeitherFeedItNorChangeTheOutput() {
    Opened opened = scanner.open(owner());
    bench.send(FIRST, opened.run(10, FIRST_OUTPUT));
    bench.run(300);
    bench.send(SECOND, opened.run(11, ZEROS));
    List.of(
            opened.run(10, ZEROS),
            opened.idle(9, ZEROS),
            opened.run(10 + Integer.MIN_VALUE, ZEROS),
            opened.run(11, "00 00"),
            opened.run(11, ZEROS + "00"),
            opened.heartbeat(11),
            new IoDatagram(opened.toAdapterId() + 1, 11, 11, "01 00 00 00" + ZEROS))
        .forEach(packet -> bench.send(FIRST, packet));
    byte[] good = opened.run(11, ZEROS).toBytes();
    bench.send(FIRST, Arrays.copyOf(good, good.length + 1));
    for (int size = 0; size < good.length; size++) {
      bench.send(FIRST, Arrays.copyOf(good, size));
    }
    assertThat(bench.nextTurn()).isEqualTo(FIRST_OUTPUT);
    assertThat(bench.status().packetsTaken()).isOne();
    assertThat(bench.status().packetsIgnored()).isEqualTo(9 + good.length);
    bench.run(90);
    assertThat(bench.status().timeouts()).isOne();
  }

  @ParameterizedTest
  @ValueSource(ints = {Integer.MAX_VALUE, -1})
  void theSequenceNumberWraps(int last) {
    Opened opened = scanner.open(owner());
    bench.send(FIRST, opened.run(last, FIRST_OUTPUT));
    bench.send(FIRST, opened.run(last + 1, "01 02 03 04"));
    bench.send(FIRST, opened.run(last, FIRST_OUTPUT));
    assertThat(bench.nextTurn()).isEqualTo("01 02 03 04");
  }

  @Test
  void aShortPauseOfTheAdapterLeavesTimeToReadWhatWaits() {
    Link owner = scanner.link(scanner.open(owner()));
    owner.send();
    bench.pause(800);
    bench.run(5);
    owner.start();
    bench.run(95);
    assertFlow(1000, owner);
    assertThat(bench.status().timeouts()).isZero();
  }

  @Test
  void aShortPausePutsATimeoutOffOnlyOnce() {
    scanner.link(scanner.open(owner())).send();
    bench.pause(500);
    bench.run(0);
    assertThat(bench.status().timeouts()).isZero();
    bench.pause(100);
    bench.run(0);
    assertThat(bench.status().timeouts()).isOne();
  }

  @Test
  void afterALongPauseThePacketsThatWaitedAreNotActedOn() {
    Link owner = scanner.link(scanner.open(owner()));
    owner.send();
    bench.pause(900);
    owner.run("01 02 03 04");
    assertThat(scanner.get(4, 150, 3)).isEqualTo(FIRST_OUTPUT);
    assertThat(bench.nextTurn()).isEqualTo(ZEROS);
  }

  @Test
  void aSocketStaysOpenUntilItsScannersLastConnectionTimesOut() {
    Client second = bench.session(FIRST);
    Client otherScanner = bench.session(SECOND);
    otherScanner.keep(inputOnly());
    Link lasting = second.keep(inputOnly());
    scanner.link(scanner.open(inputOnly())).send();
    bench.run(1000);
    assertThat(scanner.isOpen()).isTrue();
    lasting.stop();
    bench.run(1000);
    assertThat(List.of(scanner, second, otherScanner))
        .filteredOn(Client::isOpen)
        .containsExactly(otherScanner);
  }

  @Test
  void aSocketThatHasOpenedAConnectionSinceItsTimeoutIsNotClosedForThatTimeout() {
    Link lasting = bench.session(FIRST).keep(inputOnly());
    OpenRequest request = inputOnly();
    scanner.link(scanner.open(request)).send();
    bench.run(1000);
    scanner.open(request);
    scanner.tryClose(request);
    lasting.stop();
    bench.run(1000);
    assertThat(scanner.isOpen()).isTrue();
  }

  @Test
  void anOwnersTimeoutLeavesOtherWindowsAlone() {
    Link oven = bench.session(THIRD).keep(OpenRequest.inputOnly(31, 496));
    scanner.link(scanner.open(owner())).send();
    bench.run(400);
    assertThat(bench.status().timeouts()).isOne();
    assertFlow(1000, oven);
  }

  @Test
  void theStatusShowsWhatEachScannerLastSent() {
    Link owner = scanner.link(scanner.open(owner().multicast().intervalsMicros(100_000, 20_000)));
    assertThat(bench.status().connections())
        .containsExactly(
            new ConnectionStatus(
                "press",
                Kind.EXCLUSIVE_OWNER,
                FIRST,
                20_000,
                400,
                true,
                ConnectionStatus.State.WAITING));
    owner.idle();
    bench.session(THIRD).keep(listenOnly());
    bench.run(100);
    assertThat(bench.status().connections())
        .extracting(ConnectionStatus::state)
        .containsExactly(ConnectionStatus.State.IDLE, ConnectionStatus.State.RUN);
    assertThat(bench.status().packetsSent()).isEqualTo(6 + 2);
  }
}
