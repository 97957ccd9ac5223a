package flnet.gateway.enip.conformance;

import static flnet.gateway.enip.bench.Cell.SECOND;
import static flnet.gateway.enip.bench.Cell.inputOnly;
import static flnet.gateway.enip.bench.Link.assertFlow;
import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.enip.bench.Client;
import flnet.gateway.enip.bench.Link;
import flnet.gateway.enip.bench.OnBench;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;

/** PUB00166, 4.5/6.3.5: a second multicast connection to an input that is being produced. */
class MulticastMatchingTest extends OnBench {
  private final Link first = scanner.keep(inputOnly().multicast());
  private final Client other = bench.session(SECOND);

  @BeforeEach
  void produce() {
    assertFlow(200, first);
  }

  @AfterEach
  void firstGoesOn() {
    assertFlow(1000, first);
    assertThat(scanner.tryClose(first.opened.request())).isEqualTo("00");
  }

  @Test
  @DisplayName("4.5/6.3.5a refuses another RPI, and names the one to use")
  void interval() {
    assertThat(other.tryOpen(inputOnly().multicast().intervalsMicros(50_000, 200_000)))
        .isEqualTo("01 0112 0400 C350 0000 86A0 0001");
  }

  @Test
  @DisplayName("4.5/6.3.5b refuses another size")
  void size() {
    assertThat(other.tryOpen(inputOnly().multicast().sizes(2, 12))).isEqualTo("01 0128 000E");
  }

  @Test
  @DisplayName("4.5/6.3.5c refuses a variable size")
  void variable() {
    assertThat(other.tryOpen(inputOnly().flags(0x4800, 0x2A00))).isEqualTo("01 0120");
  }

  @Test
  @DisplayName("4.5/6.3.5d refuses another priority")
  void priority() {
    assertThat(other.tryOpen(inputOnly().flags(0x4800, 0x2400))).isEqualTo("01 0136");
  }

  @Test
  @DisplayName("4.5/6.3.5e refuses class 0")
  void transportClass() {
    assertThat(other.tryOpen(inputOnly().multicast().transport(0x00))).isEqualTo("01 011C");
  }

  @Test
  @DisplayName("4.5/6.3.5f refuses another trigger")
  void trigger() {
    assertThat(other.tryOpen(inputOnly().multicast().transport(0x11))).isEqualTo("01 011D");
  }

  @Test
  @DisplayName("4.5/6.3.5h shares the stream and its id with a request that matches")
  void shares() {
    Link second = other.keep(inputOnly().multicast());
    assertThat(second.opened.toScannerId()).isEqualTo(first.opened.toScannerId());
    assertThat(second.opened.toAdapterId()).isNotEqualTo(first.opened.toAdapterId());
    assertFlow(1000, first, second);
    assertThat(other.tryClose(second.opened.request())).isEqualTo("00");
  }
}
