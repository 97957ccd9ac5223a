package flnet.gateway.core.conformance;

import static flnet.gateway.core.conformance.Packet.PARTICIPATION_REQUEST;
import static flnet.gateway.core.conformance.Packet.sent;
import static flnet.gateway.core.conformance.Parameters.node;
import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.message.OptionalService;
import flnet.gateway.core.remoteio.SlaveDevice;
import flnet.gateway.core.slave.SlaveType;
import flnet.gateway.core.wire.Area;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * JEM 1480, tables 93 to 102 and 114 to 123: one setting tool, on each transport. The subject has
 * the parameters of each class in turn. As a controller or a master it has every optional service
 * on.
 */
@ParameterizedClass(name = "{0}, class {1}")
@CsvSource({
  "UDP, 3", "UDP, 4", "UDP, 5", "UDP, 6", "UDP, 7", "TCP, 3", "TCP, 4", "TCP, 5", "TCP, 6", "TCP, 7"
})
class CommandServerTest {
  /** Where the log has the totals of frames sent and received, and the number of joinings. */
  private static final int SENDS_AT = 0;

  private static final int RECEIVES_AT = 24;
  private static final int JOINS_AT = 296;

  private final Bench bench = new Bench();
  private final int subjectClass;
  private final Subject subject;
  private final Tester tester;
  private final Tool tool;

  CommandServerTest(Tool.Transport transport, int subjectClass) {
    this.subjectClass = subjectClass;
    Parameters controller = node(1).frameInterval(10).area1(0, 4).area2(0, 16);
    subject =
        switch (subjectClass) {
          case 3 -> bench.startSubject(controller, OptionalService.values());
          case 4 ->
              bench.startMaster(
                  controller,
                  List.of(
                      SlaveSettings.flexible(
                          Data.words(0x8005, 0x0010, 4, 0x0000, 4, 0x8200, 0x8000), false)),
                  OptionalService.values());
          case 5 ->
              bench.startMaster(
                  node(100).watchdogMillis(100).frameInterval(10).area1(256, 256).area2(1024, 1024),
                  List.of(SlaveSettings.fixed(11, 96, 32)),
                  OptionalService.values());
          default -> bench.startSlave(1, new SlaveDevice(new SlaveType(64, 64), subjectClass == 6));
        };
    Parameters equipment = node(254).frameInterval(10);
    tester =
        bench.start(
            isSlave()
                ? equipment.area1(256, 4).area2(1024, subjectClass == 6 ? 1024 : 64)
                : equipment.area1(4, 4).area2(64, 64));
    if (subjectClass == 6) {
      bench.send(
          tester.frame(
              Packet.JOIN_PORT,
              Packet.SOLICITATION,
              255,
              Data.words(0x8001, 0x0000, 4, 0x0100, 4, 0x8000, 0x8400, 254)));
    }
    bench.start(node(2).frameInterval(10));
    bench.settle();
    tool = new Tool(transport, bench, subject);
  }

  @Test
  @DisplayName(
      "V3-012 (UDP), V3-033 (TCP) leaves and joins again within 10 s for a reset, unless it is a master")
  void reset() {
    Trace trace = bench.record();

    assertAnswer(tool.ask(65028), !isMaster(), Data.NONE);
    bench.run(10_000);

    assertThat(trace.sent(PARTICIPATION_REQUEST)).hasSize(isMaster() ? 0 : 1);
    assertThat(subject.events)
        .filteredOn(NetworkEvent.Left.class::isInstance)
        .hasSize(isMaster() ? 0 : 1);
    assertThat(subject.self().inRing()).isTrue();
  }

  @Test
  @DisplayName("V3-013 (UDP), V3-034 (TCP) gives its network parameters")
  void parameterRead() {
    Packet response = tool.ask(65007);

    assertThat(response.get(Field.M_RLT)).isZero();
    assertParameters(response.data(), "TargetNode");
  }

  @Test
  @DisplayName("V3-014 (UDP), V3-035 (TCP) gives its log, with frames both sent and received")
  void logRead() {
    ByteBuffer log = log();

    assertThat(log.getInt(SENDS_AT)).isPositive();
    assertThat(log.getInt(RECEIVES_AT)).isPositive();
  }

  @Test
  @DisplayName("V3-015 (UDP), V3-036 (TCP) clears its log")
  void logClear() {
    assertThat(log().getInt(JOINS_AT)).isEqualTo(1);

    assertAnswer(tool.ask(65014), true, Data.NONE);

    assertThat(log().getInt(JOINS_AT)).isZero();
  }

  @Test
  @DisplayName("V3-016 (UDP), V3-037 (TCP) echoes 512 bytes")
  void echo() {
    assertAnswer(tool.ask(tool.request(65015, Data.incremental(512))), true, Data.incremental(512));
  }

  @Test
  @DisplayName(
      "V3-017 (UDP), V3-038 (TCP) reads back a byte block as a controller, and writes none otherwise")
  void byteBlocks() {
    assertReadsBack(65004, 65003, 1024, 32);
  }

  @Test
  @DisplayName(
      "V3-018 (UDP), V3-039 (TCP) reads back a word block as a controller, and writes none otherwise")
  void wordBlocks() {
    assertReadsBack(65006, 65005, 512, 16);
  }

  @Test
  @DisplayName(
      "V3-019 (UDP), V3-040 (TCP) joins again with new parameters as a controller, and keeps its own otherwise")
  void parameterWrite() {
    byte[] data =
        Data.join(
            Data.words(subjectClass <= 4 ? 3 : 2, 256, 128, 4096, 1024), Data.names("RenewNode1"));
    Trace trace = bench.record();

    assertAnswer(tool.ask(tool.request(65008, data)), subjectClass == 3, Data.NONE);
    bench.run(10_000);

    assertThat(subject.self().inRing()).isTrue();
    if (subjectClass == 3) {
      Packet asked = trace.sent(PARTICIPATION_REQUEST).get(0);
      assertThat(asked.areas()).containsExactly(256, 128, 4096, 1024);
      assertThat(asked.data()).startsWith(Data.names("RenewNode1"));
    } else {
      tester.send(subject.settings.node(), 65007, Data.NONE);
      assertParameters(bench.next(sent(65207)).data(), "TargetNode");
    }
  }

  @Test
  @DisplayName("V3-020 (UDP), V3-041 (TCP) gives its profile")
  void profileRead() {
    Packet response = tool.ask(65011);

    assertThat(response.get(Field.M_RLT)).isZero();
    assertThat(response.data())
        .containsSequence(Data.literal("13 06 'COMVER' 02 01 01"))
        .endsWith(
            Data.literal(
                isSlave()
                    ? "13 06 'VENDOR' 13 09 'SIMULATED' 13 07 'DVMODEL' 13 06 'SIM-IO'"
                    : "13 06 'VENDOR' 13 08 'FLNET-GW' 13 07 'DVMODEL' 13 08 'OPCUA-GW'"));
  }

  @Test
  @DisplayName(
      "V3-021 (UDP), V3-042 (TCP) stops, runs and stops as a controller, and keeps running otherwise")
  void stopAndRun() {
    for (int code : new int[] {65009, 65010, 65009}) {
      assertAnswer(tool.ask(code), subjectClass == 3, Data.NONE);
      assertThat(bench.next(sent(Packet.CYCLIC)).get(Field.ULS))
          .isEqualTo(subjectClass == 3 && code == 65009 ? 0 : 0x8000);
    }
  }

  @Test
  @DisplayName(
      "Answers each command whose payload is not known as 'not implemented', with the request's SEQ")
  void unknownPayloads() {
    for (int code = 65018; code <= 65027; code++) {
      assertAnswer(
          tool.ask(tool.request(code, Data.incremental(24)).set(Field.SEQ, 10 * code)),
          false,
          Data.NONE);
    }
  }

  private boolean isMaster() {
    return subjectClass == 4 || subjectClass == 5;
  }

  private boolean isSlave() {
    return subjectClass >= 6;
  }

  private void assertParameters(byte[] data, String name) {
    byte[] numbers =
        subjectClass == 5
            ? Data.words(256, 256, 1024, 1024, 100, 10)
            : Data.words(0, 4, 0, 16, 50, 10);
    byte[] maker =
        isSlave() ? Data.names("SIMULATED", "SIM-IO") : Data.names("FLNET-GW", "OPCUA-GW");
    assertThat(data).hasSize(56).startsWith(Data.join(Data.names(name), maker, numbers));
    assertThat(Data.asWords(data)[22]).as("the protocol type").isEqualTo((short) 128);
  }

  private ByteBuffer log() {
    Packet response = tool.ask(65013);
    assertThat(response.get(Field.M_RLT)).isZero();
    assertThat(response.data()).hasSize(512);
    return ByteBuffer.wrap(response.data()).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** The block is the first 16 words of area 2. */
  private void assertReadsBack(int writeCode, int readCode, int address, int size) {
    Packet write = tool.request(writeCode, Data.incremental(32));
    assertAnswer(
        tool.ask(write.set(Field.M_ADD, address).set(Field.M_SZ, size)),
        subjectClass == 3,
        Data.NONE);
    if (subjectClass == 3) {
      Packet read = tool.request(readCode, Data.NONE);
      assertAnswer(
          tool.ask(read.set(Field.M_ADD, address).set(Field.M_SZ, size)),
          true,
          Data.incremental(32));
    }
    assertThat(subject.snapshot().word(Area.TWO, 0) == 0x11AA).isEqualTo(subjectClass == 3);
  }

  /** The tables allow a normal response, with M_RLT 0, and "not implemented", with 2. */
  private static void assertAnswer(Packet response, boolean normal, byte[] data) {
    assertThat(response.get(Field.M_RLT)).isEqualTo(normal ? 0 : 2);
    assertThat(response.data()).isEqualTo(data);
  }
}
