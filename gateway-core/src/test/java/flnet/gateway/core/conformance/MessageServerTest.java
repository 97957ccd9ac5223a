package flnet.gateway.core.conformance;

import static flnet.gateway.core.conformance.Packet.PARTICIPATION_REQUEST;
import static flnet.gateway.core.conformance.Packet.TOKEN;
import static flnet.gateway.core.conformance.Packet.sent;
import static flnet.gateway.core.conformance.Parameters.node;
import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.message.OptionalService;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** JEM 1480, 6.6.8: the subject as a server, with its optional services on and off. */
class MessageServerTest extends OnMessageRing {
  private static final byte[] NEW_PARAMETERS =
      Data.literal("0300 0800 0800 8000 2000 'TargetNode'");

  /** Where the log has the number of joinings and of tokens sent. */
  private static final int JOINS_AT = 296;

  private static final int TOKENS_SENT_AT = 48;

  @Test
  @DisplayName("V2-049 reads back a byte block that was written")
  void byteBlocks() {
    assertReadsBack(65004, 65003, 1024, 128);
  }

  @Test
  @DisplayName("V2-050 reads back a word block that was written")
  void wordBlocks() {
    assertReadsBack(65006, 65005, 512, 64);
  }

  @ParameterizedTest(name = "{0}, TCD {1}")
  @CsvSource({
    "V2-049, 65003",
    "V2-049, 65004",
    "V2-050, 65005",
    "V2-050, 65006",
    "V2-052, 65008",
    "V2-053, 65009",
    "V2-053, 65010"
  })
  @DisplayName("V2-049, V2-050, V2-052, V2-053 answers 'not implemented' unless the service is on")
  void notImplemented(String test, int code) {
    start();
    byte[] data =
        switch (code) {
          case 65004 -> Data.incremental(4);
          case 65006 -> Data.incremental(8);
          case 65008 -> NEW_PARAMETERS;
          default -> Data.NONE;
        };
    Packet request = tester.send(SUBJECT, code, data).set(Field.M_SZ, code <= 65006 ? 4 : 0);

    Packet response = responseTo(request, code + 200);
    bench.run(QUIET_MILLIS);

    assertThat(response.get(Field.M_RLT)).as(test).isEqualTo(2);
    Packet cyclic = bench.next(sent(Packet.CYCLIC));
    assertThat(cyclic.areas()).containsExactly(0, 4, 0, 64);
    assertThat(cyclic.get(Field.ULS)).isEqualTo(0x8000);
    assertThat(cyclic.data()).containsOnly(0);
  }

  @Test
  @DisplayName("V2-051 gives its network parameters")
  void parameterRead() {
    start();

    byte[] data = success(request(65007), 65207);

    assertThat(data)
        .hasSize(56)
        .startsWith(
            Data.literal(
                "'TargetNode' 'FLNET-GW  ' 'OPCUA-GW  ' 0000 0400 0000 4000 3200 0A00 6000 8000 0080"));
  }

  @Test
  @DisplayName("V2-051 needs no retry for a request in the second round, before any ACK was seen")
  void parameterReadAtOnce() {
    bench.startSubject(subjectNode());
    tester = bench.start(testerNode());
    bench.next(Packet.tokenTo(SUBJECT));
    trace = bench.record();

    Packet request = request(65007);
    Packet acknowledgement = bench.next(packet -> packet.fromSubject && !packet.acks().isEmpty());
    bench.run(QUIET_MILLIS);

    assertThat(acknowledgement.millisSince(request)).isLessThan(100);
    assertThat(trace.acks()).contains(Packet.Acknowledgement.of(request, 1));
    assertThat(trace.sent(65207)).hasSize(1);
  }

  @Test
  @DisplayName("V2-052 joins again within 3 s, with the areas and the name that were written")
  void parameterWrite() {
    start(subjectNode().name("Before"), OptionalService.PARAMETER_WRITE);
    bench.start(node(2).frameInterval(10));
    bench.settle();

    assertThat(success(tester.send(SUBJECT, 65008, NEW_PARAMETERS), 65208)).isEmpty();
    Packet ack = bench.next(packet -> packet.from() == TESTER && !packet.acks().isEmpty());

    Packet asked = bench.next(sent(PARTICIPATION_REQUEST));
    Packet token = bench.next(sent(TOKEN));
    assertThat(token.millisSince(ack)).isLessThanOrEqualTo(3000);
    assertThat(token.areas()).containsExactly(8, 8, 128, 32);
    assertThat(asked.areas()).containsExactly(8, 8, 128, 32);
    assertThat(asked.data()).startsWith(Data.names("TargetNode"));
  }

  @Test
  @DisplayName("V2-053 stops, runs and stops on command")
  void stopAndRun() {
    start(OptionalService.START_STOP);

    for (int code : new int[] {65009, 65010, 65009}) {
      assertThat(success(request(code), code + 200)).isEmpty();

      assertThat(bench.next(sent(Packet.CYCLIC)).get(Field.ULS))
          .isEqualTo(code == 65010 ? 0x8000 : 0);
    }
  }

  @Test
  @DisplayName("V2-054 gives its profile")
  void profileRead() {
    start();

    assertThat(success(request(65011), 65211))
        .isEqualTo(
            Data.literal(
                """
        30 72 30 70
        13 06 'COMVER'     02 01 01
        13 02 'ID'         13 07 'SYSPARA'
        13 03 'REV'        02 01 00
        13 07 'REVDATE'    30 0A 02 02 07EA 02 01 0C 02 01 15
        13 0A 'DVCATEGORY' 13 08 'COMPUTER'
        13 06 'VENDOR'     13 08 'FLNET-GW'
        13 07 'DVMODEL'    13 08 'OPCUA-GW'
        """));
  }

  @Test
  @DisplayName("V2-055 gives its log, which agrees with the frames on the wire")
  void logRead() {
    Trace all = bench.record();
    start();
    Packet request = request(65013);

    ByteBuffer log = logIn(request);

    assertThat(log.getInt(JOINS_AT)).isEqualTo(1);
    assertThat(all.all(sent(TOKEN).and(token -> token.atNanos < request.atNanos)))
        .hasSize(log.getInt(TOKENS_SENT_AT));
  }

  /** Table 62 misprints its number as a second V2-055. */
  @Test
  @DisplayName("V2-056 clears its log")
  void logClear() {
    start();
    assertThat(logIn(request(65013)).getInt(JOINS_AT)).isEqualTo(1);

    assertThat(success(request(65014), 65214)).isEmpty();

    assertThat(logIn(request(65013)).getInt(JOINS_AT)).isZero();
  }

  @Test
  @DisplayName("V2-057 echoes a message")
  void echo() {
    start();

    assertThat(success(tester.send(SUBJECT, 65015, Data.incremental(512)), 65215))
        .isEqualTo(Data.incremental(512));
  }

  @Test
  @DisplayName("V2-058 acknowledges and delivers a transparent message")
  void transparent() {
    Packet message = assertDelivered(SUBJECT);

    assertThat(trace.acks()).containsExactly(Packet.Acknowledgement.of(message, 1));
  }

  @Test
  @DisplayName("V2-059 clears its log on a broadcast, and does not answer")
  void broadcastLogClear() {
    start();

    tester.send(EVERYONE, 65014, Data.NONE);
    bench.run(QUIET_MILLIS);

    assertThat(trace.messages()).isEmpty();
    assertThat(trace.acks()).isEmpty();
    assertThat(logIn(request(65013)).getInt(JOINS_AT)).isZero();
  }

  @Test
  @DisplayName("V2-060 delivers a transparent broadcast, and does not acknowledge it")
  void transparentBroadcast() {
    assertDelivered(EVERYONE);

    assertThat(trace.acks()).isEmpty();
  }

  /** The block is the subject's own 64 words of area 2. */
  private void assertReadsBack(int writeCode, int readCode, int address, int size) {
    start(OptionalService.BLOCK_READ, OptionalService.BLOCK_WRITE);

    Packet write = tester.send(SUBJECT, writeCode, Data.incremental(128));
    assertThat(success(write.set(Field.M_ADD, address).set(Field.M_SZ, size), writeCode + 200))
        .isEmpty();

    Packet read = request(readCode).set(Field.M_ADD, address).set(Field.M_SZ, size);
    assertThat(success(read, readCode + 200)).isEqualTo(Data.incremental(128));
  }

  private Packet assertDelivered(int to) {
    start();

    Packet message = tester.send(to, 59999, Data.incremental(1024));
    bench.run(QUIET_MILLIS);

    assertThat(trace.messages()).isEmpty();
    assertThat(subject.events)
        .filteredOn(NetworkEvent.MessageReceived.class::isInstance)
        .singleElement()
        .usingRecursiveComparison()
        .isEqualTo(
            new NetworkEvent.MessageReceived(
                TESTER, 59999, to == EVERYONE, null, Data.incremental(1024)));
    return message;
  }

  private ByteBuffer logIn(Packet request) {
    byte[] log = success(request, 65213);
    assertThat(log).hasSize(512);
    return ByteBuffer.wrap(log).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** The data of a normal response, which repeats the request's address and size. */
  private byte[] success(Packet request, int responseCode) {
    Packet response = responseTo(request, responseCode);
    assertThat(response.get(Field.M_RLT)).isZero();
    assertThat(response.get(Field.M_ADD)).isEqualTo(request.get(Field.M_ADD));
    assertThat(response.get(Field.M_SZ)).isEqualTo(request.get(Field.M_SZ));
    return response.data();
  }
}
