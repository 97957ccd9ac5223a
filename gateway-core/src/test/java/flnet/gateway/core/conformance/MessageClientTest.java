package flnet.gateway.core.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.wire.LinkStatus;
import flnet.gateway.core.wire.LogCounter;
import flnet.gateway.core.wire.NetworkParameters;
import flnet.gateway.core.wire.NodeIdentity;
import flnet.gateway.core.wire.NodeLog;
import flnet.gateway.core.wire.ParameterChange;
import flnet.gateway.core.wire.Profile;
import flnet.gateway.core.wire.UpperLayerStatus;
import flnet.gateway.core.wire.WordRange;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** JEM 1480, 6.6.9: the subject as a client. */
class MessageClientTest extends OnMessageRing {
  @BeforeEach
  void startRing() {
    start();
  }

  @Test
  @DisplayName("V2-061 reads a byte block")
  void byteRead() {
    tester.responses.put(65003, Data.incremental(32));

    assertThat(bench.result(subject.client.readBytes(TESTER, 64, 32)))
        .isEqualTo(Data.incremental(32));

    assertBlockRequest(65003, Data.NONE);
  }

  @Test
  @DisplayName("V2-062 writes a byte block")
  void byteWrite() {
    bench.result(subject.client.writeBytes(TESTER, 64, Data.incremental(32)));

    assertBlockRequest(65004, Data.incremental(32));
  }

  @Test
  @DisplayName("V2-063 reads a word block")
  void wordRead() {
    tester.responses.put(65005, Data.incremental(64));

    assertThat(bench.result(subject.client.readWords(TESTER, 64, 32)))
        .startsWith(0x11AA, 0x11AB)
        .isEqualTo(Data.asWords(Data.incremental(64)));

    assertBlockRequest(65005, Data.NONE);
  }

  /** The table misprints the TCD as 6006. */
  @Test
  @DisplayName("V2-064 writes a word block")
  void wordWrite() {
    bench.result(subject.client.writeWords(TESTER, 64, Data.asWords(Data.incremental(64))));

    assertBlockRequest(65006, Data.incremental(64));
  }

  @Test
  @DisplayName("V2-065 reads network parameters")
  void parameterRead() {
    assertThat(bench.result(subject.client.readParameters(TESTER)))
        .isEqualTo(
            new NetworkParameters(
                new NodeIdentity("Tester", "JEM-1480", "SCRIPT"),
                new WordRange(4, 4),
                new WordRange(64, 64),
                50,
                1000,
                new LinkStatus(0x60),
                128,
                UpperLayerStatus.RUN,
                12,
                10,
                11,
                9));

    assertSent(TESTER, 65007, Data.NONE);
  }

  /** The table's name starts with a space, which makes it one character too long. */
  @Test
  @DisplayName("V2-066 writes network parameters")
  void parameterWrite() {
    ParameterChange change =
        new ParameterChange(
            true, new WordRange(264, 4), new WordRange(1152, 64), true, "NetParamet");

    bench.result(subject.client.writeParameters(TESTER, change));

    assertSent(TESTER, 65008, Data.literal("0300 0801 0400 8004 4000 'NetParamet'"));
  }

  @Test
  @DisplayName("V2-067 sends the operation command")
  void run() {
    bench.result(subject.client.stop(TESTER));
    bench.run(100);
    assertThat(subject.row(TESTER).status().running()).isFalse();
    trace = bench.record();

    bench.result(subject.client.start(TESTER));

    assertSent(TESTER, 65010, Data.NONE);
    assertThat(subject.row(TESTER).status().running()).isTrue();
  }

  @Test
  @DisplayName("V2-068 sends the stop command")
  void stop() {
    bench.result(subject.client.stop(TESTER));

    assertSent(TESTER, 65009, Data.NONE);
    assertThat(subject.row(TESTER).status().running()).isFalse();
  }

  @Test
  @DisplayName("V2-069 reads a profile")
  void profileRead() {
    tester.responses.put(
        65011,
        Data.literal(
            """
        30 6A 30 68
        13 06 'COMVER'     02 01 01
        13 02 'ID'         13 07 'SYSPARA'
        13 03 'REV'        02 01 03
        13 07 'REVDATE'    30 0A 02 02 07DC 02 01 09 02 01 1B
        13 0A 'DVCATEGORY' 13 02 'PC'
        13 06 'VENDOR'     13 08 'JEM-1480'
        13 07 'DVMODEL'    13 06 'SCRIPT'
        """));

    Profile profile = bench.result(subject.client.readProfile(TESTER));

    assertSent(TESTER, 65011, Data.NONE);
    assertThat(profile.entries())
        .map(entry -> entry.name() + "=" + entry.value())
        .containsExactly(
            "COMVER=1",
            "ID=SYSPARA",
            "REV=3",
            "REVDATE=2012-9-27",
            "DVCATEGORY=PC",
            "VENDOR=JEM-1480",
            "DVMODEL=SCRIPT");
  }

  @Test
  @DisplayName("V2-070 reads a log")
  void logRead() {
    tester.responses.put(65013, Data.incremental(0x1100, 512));

    NodeLog log = bench.result(subject.client.readLog(TESTER));

    assertSent(TESTER, 65013, Data.NONE);
    assertThat(log.encode()).isEqualTo(Data.incremental(0x1100, 512));
    assertThat(log.get(LogCounter.SENDS)).isEqualTo(0x1101_1100);
    assertThat(log.get(LogCounter.JOINS)).isEqualTo(0x1195_1194);
  }

  @Test
  @DisplayName("V2-071 clears a log")
  void logClear() {
    bench.result(subject.client.clearLog(TESTER));

    assertSent(TESTER, 65014, Data.NONE);
  }

  /** The table gives the response a size of 0 beside its 1024 bytes of data. */
  @Test
  @DisplayName("V2-072 has a message echoed")
  void echo() {
    assertThat(bench.result(subject.client.echo(TESTER, Data.incremental(1024))))
        .isEqualTo(Data.incremental(1024));

    assertSent(TESTER, 65015, Data.incremental(1024));
  }

  @ParameterizedTest
  @CsvSource({"10000, 1024", "59999, 0", "10000, 512"})
  @DisplayName("V2-073 sends a transparent message")
  void transparent(int code, int sizeBytes) {
    bench.result(subject.client.sendTransparent(TESTER, code, Data.incremental(sizeBytes)));

    assertSent(TESTER, code, Data.incremental(sizeBytes));
  }

  @Test
  @DisplayName("V2-074 broadcasts a log clear")
  void broadcastLogClear() {
    bench.result(subject.client.clearLog(EVERYONE));

    assertSent(EVERYONE, 65014, Data.NONE);
  }

  @ParameterizedTest
  @CsvSource({"10000, 1024", "59999, 0", "10000, 512"})
  @DisplayName("V2-075 broadcasts a transparent message")
  void transparentBroadcast(int code, int sizeBytes) {
    bench.result(subject.client.sendTransparent(EVERYONE, code, Data.incremental(sizeBytes)));

    assertSent(EVERYONE, code, Data.incremental(sizeBytes));
  }

  /** Every table's block has the virtual address 64 and the virtual size 32. */
  private void assertBlockRequest(int code, byte[] data) {
    Packet request = assertSent(TESTER, code, data);
    assertThat(request.get(Field.M_ADD)).isEqualTo(64);
    assertThat(request.get(Field.M_SZ)).isEqualTo(32);
  }

  /** The subject sent this message once and no other, and acknowledged any response. */
  private Packet assertSent(int to, int code, byte[] data) {
    bench.run(QUIET_MILLIS);
    assertThat(trace.messages()).hasSize(1);
    Packet message = trace.messages().get(0);
    assertMessage(message, to, code);
    assertThat(message.data()).isEqualTo(data);
    assertThat(trace.acks())
        .isEqualTo(
            trace.all(packet -> packet.port == 55001 && !packet.fromSubject).stream()
                .map(response -> Packet.Acknowledgement.of(response, 1))
                .toList());
    return message;
  }
}
