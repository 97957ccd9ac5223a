package flnet.gateway.enip.conformance;

import static flnet.gateway.enip.bench.Cell.FIRST;
import static flnet.gateway.enip.bench.Cell.PRESS_WORDS;
import static flnet.gateway.enip.bench.Cell.inputOnly;
import static flnet.gateway.enip.bench.Cell.ofKind;
import static flnet.gateway.enip.bench.Link.assertFlow;
import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.enip.bench.Bench;
import flnet.gateway.enip.bench.Cell;
import flnet.gateway.enip.bench.Client;
import flnet.gateway.enip.bench.Link;
import flnet.gateway.enip.bench.OnBench;
import flnet.gateway.scanner.Cip;
import flnet.gateway.scanner.Encapsulation;
import flnet.gateway.scanner.OpenRequest;
import flnet.gateway.scanner.Opened;
import flnet.gateway.scanner.PacketItem;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** PUB00166, 4.5/7 and 6.3.4, for each kind of connection that can stand alone. */
@ParameterizedClass(name = "{0}, multicast: {1}")
@CsvSource({"EO, false", "EO, true", "IO, false", "IO, true"})
class IoTest extends OnBench {
  private final String kind;
  private final OpenRequest request;

  IoTest(String kind, boolean multicast) {
    this.kind = kind;
    request = multicast ? ofKind(kind).multicast() : ofKind(kind);
  }

  @Test
  @DisplayName("4.5/6.3.4 picks other ids after a Reset and after a restart")
  void freshIds() {
    Opened before = scanner.open(request);
    // An owner would make the adapter refuse the Reset.
    if (request.isOwner()) {
      scanner.tryClose(request);
    }
    assertThat(scanner.request(Cip.reset()).code()).isEqualTo("00");
    List<Opened> all =
        List.of(
            before,
            bench.session(FIRST).open(request),
            new Bench(Cell.settings(), new Random(2)).session(FIRST).open(request));
    assertThat(all).extracting(Opened::toAdapterId).doesNotHaveDuplicates();
    assertThat(all)
        .filteredOn(each -> each.group().isPresent())
        .extracting(Opened::toScannerId)
        .doesNotHaveDuplicates();
  }

  @ParameterizedTest(name = "4.5/7{0} takes sequence numbers from {1} on, and a jump in them")
  @CsvSource({"a, 80000000", "b, FFFFFFFE"})
  void firstSequence(String letter, String first) {
    int start = Integer.parseUnsignedInt(first, 16);
    Link link = scanner.link(scanner.open(request)).nextSequence(start).start();
    assertFlow(1000, link);
    link.nextSequence(start + 100);
    assertFlow(5000, link);
    assertThat(bench.status().packetsIgnored()).isZero();
  }

  @Test
  @DisplayName("4.5/7c produces for 10 s though the scanner sends nothing")
  void firstData() {
    Link link = scanner.link(scanner.open(request));
    assertFlow(9900, link);
    assertThat(link.inputs().get(0).atMillis()).isZero();
    assertThat(link.inputs())
        .allMatch(sent -> sent.packet().data().matches("07 00 .. .. " + PRESS_WORDS));
    link.assertSilent();
  }

  @Test
  @DisplayName("4.5/7d sends at most five packets after a single one from the scanner")
  void fourIntervals() {
    Link link = scanner.link(scanner.open(request));
    link.send();
    bench.run(10_000);
    assertThat(link.inputs()).hasSizeBetween(4, 5);
  }

  @ParameterizedTest(
      name = "4.5/7{0} outlives its TCP socket, whose session is unregistered first: {1}")
  @CsvSource({"e, false", "f, true"})
  void outlivesSocket(String letter, boolean graceful) {
    Link link = scanner.keep(request);
    assertFlow(100, link);
    if (graceful) {
      assertThat(scanner.offer(Encapsulation.unregisterSession(scanner.handle()))).isEmpty();
    } else {
      scanner.close();
    }
    assertFlow(5000, link);
    assertThat(bench.status().sessions()).isZero();
    assertThat(bench.session(FIRST).tryClose(request)).isEqualTo("00");
    link.assertSilent();
  }

  @Test
  @DisplayName("4.5/7g times out when the sequence number stops rising")
  void sameSequence() {
    assertTimesOut(last -> last);
  }

  @Test
  @DisplayName("4.5/7h times out when the sequence numbers are older than the first")
  void olderSequence() {
    Random random = new Random(1);
    assertTimesOut(last -> random.nextInt(5000));
  }

  @Test
  @DisplayName("4.5/7i closes the socket at a timeout, and frees the triad")
  void reconnects() {
    Link link = scanner.link(scanner.open(request));
    link.send();
    bench.run(440);
    assertThat(scanner.isOpen()).isFalse();
    link.assertSilent();
    Client again = bench.session(FIRST);
    assertFlow(1000, again.keep(request));
    assertThat(again.tryClose(request)).isEqualTo("00");
  }

  @Test
  @DisplayName("4.5/7j sends unicast inputs to the port that the scanner names")
  void otherPort() {
    Link link =
        scanner
            .link(scanner.open(ofKind(kind), PacketItem.socketAddress(0x8001, FIRST, 2223)))
            .atPort(2223)
            .start();
    assertFlow(10_000, link);
    assertThat(bench.inputs).allMatch(sent -> sent.to().getPort() == 2223);
  }

  @Test
  @DisplayName("4.5/7k produces one input by multicast and by unicast at once")
  void bothTypes() {
    Link multicast = scanner.keep(inputOnly().multicast());
    assertFlow(100, multicast);
    Link unicast = scanner.keep(ofKind(kind));
    assertFlow(1000, multicast, unicast);
    assertThat(scanner.tryClose(multicast.opened.request())).isEqualTo("00");
    assertThat(scanner.tryClose(unicast.opened.request())).isEqualTo("00");
  }

  private void assertTimesOut(IntUnaryOperator numbering) {
    Link link = scanner.link(scanner.open(request)).nextSequence(5000).start();
    assertFlow(100, link);
    link.numberWith(numbering);
    assertFlow(300, link);
    link.assertSilent();
    assertThat(bench.session(FIRST).tryClose(request)).isEqualTo("01 0107");
  }
}
