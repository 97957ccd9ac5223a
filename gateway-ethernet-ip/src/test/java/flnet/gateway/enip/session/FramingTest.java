package flnet.gateway.enip.session;

import static flnet.gateway.enip.bench.Cell.FIRST;
import static flnet.gateway.enip.bench.Cell.SECOND;
import static flnet.gateway.enip.bench.Cell.owner;
import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.enip.bench.Client;
import flnet.gateway.enip.bench.OnBench;
import flnet.gateway.scanner.Cip;
import flnet.gateway.scanner.Encapsulation;
import flnet.gateway.scanner.Hex;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Encapsulation on TCP: how bytes become packets, and which packets are refused. */
class FramingTest extends OnBench {
  private static final String CONTEXT = " 01 02 03 04 05 06 07 08 00 00 00 00 ";

  @Test
  void answersAWholeExchangeByteForByte() {
    Client client = bench.connect(SECOND);
    assertThat(exchange(client, "65 00 04 00 00 00 00 00 00 00 00 00" + CONTEXT + "01 00 00 00"))
        .isEqualTo("65 00 04 00 02 00 00 00 00 00 00 00" + CONTEXT + "01 00 00 00");
    assertThat(
            exchange(
                client,
                "6F 00 18 00 02 00 00 00 00 00 00 00"
                    + CONTEXT
                    + "00 00 00 00 05 00 02 00 00 00 00 00 B2 00 08 00 0E 03 20 01 24 01 30 01"))
        .isEqualTo(
            "6F 00 16 00 02 00 00 00 00 00 00 00"
                + CONTEXT
                + "00 00 00 00 00 00 02 00 00 00 00 00 B2 00 06 00 8E 00 00 00 34 12");
  }

  @Test
  void takesBytesHoweverTheyAreSplitOrJoined() {
    byte[] stream =
        Hex.bytes(
            Stream.of(
                    scanner.unconnected(Cip.get(1, 1, 1)),
                    Encapsulation.request(0x00, 0, "AA BB CC"),
                    Encapsulation.request(0x64, 0, ""),
                    scanner.unconnected(Cip.get(1, 1, 2)),
                    Encapsulation.request(0x04, 0, ""))
                .map(packet -> Hex.of(packet.toBytes()))
                .collect(Collectors.joining()));
    scanner.write(stream);
    List<Encapsulation> whole = scanner.read();
    assertThat(whole).extracting(Encapsulation::command).containsExactly(0x6F, 0x64, 0x6F, 0x04);
    for (int size = 1; size < stream.length; size++) {
      for (int at = 0; at < stream.length; at += size) {
        scanner.write(Arrays.copyOfRange(stream, at, Math.min(stream.length, at + size)));
      }
      assertThat(scanner.read()).as("in pieces of %d", size).isEqualTo(whole);
    }
  }

  @Test
  void takes4096BytesOfDataAndClosesTheSocketForMore() {
    assertThat(scanner.offer(Encapsulation.request(0x00, 0, Hex.zeros(4096)))).isEmpty();
    assertThat(scanner.isOpen()).isTrue();
    scanner.write(Arrays.copyOf(Encapsulation.request(0x00, 0, Hex.zeros(4097)).toBytes(), 24));
    assertThat(scanner.read()).extracting(Encapsulation::status).containsExactly(0x65);
    assertThat(scanner.isOpen()).isFalse();
  }

  @Test
  void dropsAPacketWithOptionsOrAStatus() {
    assertThat(scanner.offer(new Encapsulation(0x63, 0, 0, 0, 1, ""))).isEmpty();
    assertThat(scanner.offer(new Encapsulation(0x63, 0, 1, 0, 0, ""))).isEmpty();
    assertThat(scanner.get(1, 1, 1)).isEqualTo("34 12");
  }

  @ParameterizedTest(name = "command {0} with [{1}] gets status {2}")
  @CsvSource({
    "0x01, '', 0x01",
    "0x72, 00 00, 0x01",
    "0x63, 00, 0x65",
    "0x65, 01 00 00 00, 0x01",
    "0x6F, '', 0x03",
    "0x6F, 01 00 00 00 00 00 02 00 00 00 00 00 B2 00 00 00, 0x03",
    "0x6F, 00 00 00 00 00 00 01 00 00 00 00 00, 0x03",
    "0x6F, 00 00 00 00 00 00 FF FF 00 00 00 00 B2 00 00 00, 0x03",
    "0x6F, 00 00 00 00 00 00 02 00 00 00 00 00 B2 00 FF FF 0E, 0x03",
    "0x6F, 00 00 00 00 00 00 02 00 00 00 00 00 B1 00 00 00, 0x03",
    "0x6F, 00 00 00 00 00 00 02 00 00 00 00 00 B2 00 00 00 00, 0x03",
    "0x70, 00 00 00 00 00 00 02 00 A1 00 02 00 00 00 B1 00 02 00 00 00, 0x03",
    "0x70, 00 00 00 00 00 00 02 00 A1 00 04 00 00 00 00 00 B1 00 01 00 00, 0x03"
  })
  void refusesAMalformedPacketAndGoesOn(int command, String data, int status) {
    Encapsulation answer =
        scanner.exchange(Encapsulation.request(command, scanner.handle(), data).withContext(-2));
    assertThat(answer)
        .extracting(Encapsulation::command, Encapsulation::status, Encapsulation::context)
        .containsExactly(command, status, -2L);
    assertThat(scanner.get(1, 1, 1)).isEqualTo("34 12");
  }

  @ParameterizedTest
  @CsvSource({"02 00 00 00, 0x69", "01 00 01 00, 0x69", "01 00, 0x65", "01 00 00 00 00, 0x65"})
  void registersOnlyVersionOne(String data, int status) {
    assertThat(bench.connect(SECOND).exchange(Encapsulation.request(0x65, 0, data)))
        .isEqualTo(new Encapsulation(0x65, 0, status, 0, 0, "01 00 00 00"));
    assertThat(bench.status().sessions()).isOne();
  }

  @Test
  void aHandleHoldsOnlyOnItsOwnSocket() {
    Encapsulation request = scanner.unconnected(Cip.get(1, 1, 1));
    Client unregistered = bench.connect(FIRST);
    assertThat(unregistered.exchange(request).status()).isEqualTo(0x64);
    assertThat(unregistered.exchange(unregistered.unconnected(Cip.get(1, 1, 1))).status())
        .isEqualTo(0x64);
    assertThat(bench.session(FIRST).exchange(request).status()).isEqualTo(0x64);
  }

  @Test
  void ignoresWhatFollowsAnUnregister() {
    scanner.write(
        Hex.bytes(
            Hex.of(Encapsulation.unregisterSession(scanner.handle()).toBytes())
                + Hex.of(scanner.unconnected(owner().toOpen()).toBytes())));
    assertThat(scanner.isOpen()).isFalse();
    assertThat(bench.status().connections()).isEmpty();
  }

  private static String exchange(Client client, String bytes) {
    client.write(Hex.bytes(bytes));
    return client.read().stream()
        .map(packet -> Hex.of(packet.toBytes()))
        .collect(Collectors.joining());
  }
}
