package flnet.gateway.enip.conformance;

import static flnet.gateway.enip.bench.Cell.SECOND;
import static flnet.gateway.enip.bench.Cell.ZEROS;
import static flnet.gateway.enip.bench.Cell.inputOnly;
import static flnet.gateway.enip.bench.Cell.listenOnly;
import static flnet.gateway.enip.bench.Cell.ofKind;
import static flnet.gateway.enip.bench.Cell.owner;
import static flnet.gateway.enip.bench.Cell.setOutput;
import static flnet.gateway.enip.bench.Link.FIRST_OUTPUT;
import static flnet.gateway.enip.bench.Link.assertFlow;
import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.enip.bench.Cell;
import flnet.gateway.enip.bench.Client;
import flnet.gateway.enip.bench.Link;
import flnet.gateway.enip.bench.OnBench;
import flnet.gateway.scanner.OpenRequest;
import java.util.List;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * PUB00095, P12: class 1 connections. Their RPI is 100 ms, their timeout 4 RPIs, and their priority
 * scheduled.
 */
class AdapterTest extends OnBench {
  private final Client other = bench.session(SECOND);

  @ParameterizedTest(name = "{0} keeps an owner for 30 s, and follows its run and idle")
  @CsvSource({"P12.1.1, true", "P12.1.3, false"})
  void runAndIdle(String step, boolean multicast) {
    Link owner = scanner.keep(cast(owner(), multicast));
    assertFlow(30_000, owner);
    assertThat(bench.nextTurn()).isEqualTo(FIRST_OUTPUT);
    owner.idle();
    assertThat(bench.nextTurn()).isEqualTo(ZEROS);
    owner.run("55 66 77 88");
    assertThat(bench.nextTurn()).isEqualTo("55 66 77 88");
    owner.idle();
    assertFlow(1000, owner);
    assertThat(bench.nextTurn()).isEqualTo(ZEROS);
  }

  @ParameterizedTest(
      name = "{0} keeps an input only connection to a window with no output for 30 s")
  @CsvSource({"P12.1.1.2, true", "P12.1.3.2, false"})
  void inputOnlyDevice(String step, boolean multicast) {
    assertFlow(30_000, scanner.keep(cast(OpenRequest.inputOnly(31, 496), multicast)));
  }

  @ParameterizedTest(name = "{0} keeps two connections for 30 s, multicast: {1} and {2}")
  @CsvSource({
    "P12.2.1, true, true",
    "P12.2.2, true, false",
    "P12.2.3, false, false",
    "P12.2.4, false, true"
  })
  void twoConnections(String step, boolean firstMulticast, boolean secondMulticast) {
    for (String firstKind : List.of("EO", "IO")) {
      for (String secondKind : List.of("IO", "LO")) {
        start(Cell.settings());
        assertFlow(
            30_000,
            scanner.keep(cast(ofKind(firstKind), firstMulticast)),
            bench.session(SECOND).keep(cast(ofKind(secondKind), secondMulticast)));
      }
    }
  }

  @Test
  @DisplayName("P12.2.5 keeps two class 1 and six class 3 connections for a minute")
  void eightConnections() {
    Link owner = scanner.keep(owner().multicast());
    Link listener = other.keep(listenOnly().multicast());
    Polls polls = new Polls(bench);
    polls.sixConnections();
    assertFlow(60_000, owner, listener);
    assertThat(polls.replies()).isEqualTo(6 * 240);
  }

  @ParameterizedTest(name = "P12.2.6 keeps {0} at high priority for 30 s")
  @ValueSource(strings = {"EO", "IO"})
  void highPriority(String kind) {
    assertFlow(30_000, scanner.keep(ofKind(kind).flags(0x4400, 0x2400)));
  }

  @ParameterizedTest(name = "{0} keeps a connection with the key [{1}] for 15 s")
  @CsvSource({
    "P12.3.1, 34 04 34 12 0C 00 07 02 01 01",
    "P12.3.2, 34 04 00 00 00 00 00 00 00 00",
    "P12.3.3, ''"
  })
  void keys(String step, String key) {
    keepAndClose(owner().key(key));
  }

  @Test
  @DisplayName("P12.3.1.4 refuses the key of another device")
  void wrongKey() {
    assertThat(scanner.tryOpen(owner().key("34 04 01 00 0C 00 07 02 01 01"))).isEqualTo("01 0114");
  }

  @Test
  @DisplayName("P12.4.1.2 refuses configuration data")
  void configurationData() {
    assertThat(scanner.tryOpen(owner().path("20 04 24 C5 2C 96 2C 64 80 01 AA BB")))
        .isEqualTo("01 0126 0000");
    assertThat(scanner.tryOpen(inputOnly().path("20 04 24 C5 2C C6 2C 64 80 01 AA BB")))
        .isEqualTo("01 0126 0000");
  }

  @ParameterizedTest(name = "{0} keeps {1} with the path {2} for 15 s")
  @CsvSource({
    "P12.4.2.1, EO, 20 04 24 C5 2C 96 2C 64 80 00",
    "P12.4.2.2, IO, 20 04 24 C5 2C C6 2C 64 80 00",
    "P12.4.3.1, EO, 20 04 24 C5 2C 96 2C 64",
    "P12.4.3.1, EO, 20 04 2C 96 2C 64",
    "P12.4.3.2, IO, 20 04 24 C5 2C C6 2C 64",
    "P12.4.3.2, IO, 20 04 2C C6 2C 64"
  })
  void noConfigurationData(String step, String kind, String path) {
    keepAndClose(ofKind(kind).path(path));
  }

  @Test
  @DisplayName("P12.5.3 refuses a listener that would be alone, and a second owner")
  void refusedPairs() {
    assertThat(scanner.tryOpen(listenOnly().multicast())).isEqualTo("01 0119");
    Link owner = scanner.keep(owner().multicast());
    assertThat(other.tryOpen(owner().multicast())).isEqualTo("01 0106");
    assertFlow(30_000, owner);
  }

  @ParameterizedTest(
      name = "P12.5 keeps {0} and {1}; after {2} of the first, the second goes on: {3}")
  @CsvSource({
    "IO, EO, a timeout, true",
    "IO, EO, a close, true",
    "IO, IO, a timeout, true",
    "IO, IO, a close, true",
    "IO, LO, a timeout, false",
    "IO, LO, a close, false",
    "EO, IO, a timeout, false",
    "EO, IO, a close, true",
    "EO, LO, a timeout, false",
    "EO, LO, a close, false"
  })
  void pairs(String firstKind, String secondKind, String end, boolean goesOn) {
    Link first = scanner.keep(ofKind(firstKind).multicast());
    Link second = other.keep(ofKind(secondKind).multicast());
    assertFlow(30_000, first, second);
    first.stop();
    if (end.equals("a close")) {
      assertThat(scanner.tryClose(first.opened.request())).isEqualTo("00");
    } else {
      bench.run(400);
    }
    if (goesOn) {
      assertFlow(5000, second);
    } else {
      second.assertSilent();
    }
    assertThat(bench.status().connections()).hasSize(goesOn ? 1 : 0);
  }

  @Test
  @DisplayName("P12.7 shows a connection's data to messages, and takes a Set only after its close")
  void dataByMessage() {
    Link owner = scanner.keep(owner());
    bench.run(0);
    assertThat(scanner.get(4, 100, 3)).isEqualTo(owner.inputs().get(0).packet().data());
    assertThat(scanner.get(4, 150, 3)).isEqualTo(FIRST_OUTPUT);
    assertThat(scanner.request(setOutput("01 02 03 04")).code()).isEqualTo("0C");
    assertThat(bench.nextTurn()).isEqualTo(FIRST_OUTPUT);
    assertThat(scanner.tryClose(owner.opened.request())).isEqualTo("00");
    assertThat(scanner.requestAndWait(setOutput("01 02 03 04")).code()).isEqualTo("00");
    assertThat(bench.ring.sent()).isEqualTo("01 02 03 04");
  }

  private void keepAndClose(OpenRequest request) {
    Link link = scanner.keep(request);
    assertFlow(15_000, link);
    assertThat(scanner.tryClose(request)).isEqualTo("00");
    link.assertSilent();
  }

  private static OpenRequest cast(OpenRequest request, boolean multicast) {
    return multicast ? request.multicast() : request;
  }
}
