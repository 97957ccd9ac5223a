package flnet.gateway.core.conformance;

import static flnet.gateway.core.conformance.Packet.SOLICITATION;
import static flnet.gateway.core.conformance.Packet.TOKEN;
import static flnet.gateway.core.conformance.Packet.sent;
import static flnet.gateway.core.conformance.Parameters.node;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flnet.gateway.core.remoteio.SlaveDevice;
import flnet.gateway.core.slave.SlaveType;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;

/**
 * JEM 1480, 7.6 and tables 179 to 182. Virtual time has no IP stack, so the tables' Ping is left
 * out. Tables 175, 180 and 182 print the two bytes of a type in the opposite order to V3-058 and
 * table 172.
 */
class DeviceLevelInterconnectabilityTest {
  private static final long TWO_HOURS = Bench.runMillis(Duration.ofHours(2), Duration.ofMinutes(1));
  private static final int[] TYPE_OF_256_256 = {0xFFFF, 0xFFFF, 0xFFFF, 0xBFBF};
  private static final int[] TYPE_OF_272_240 = {0xFFFF, 0xFFFF, 0xFFFF, 0xAFFF, 0x008F};
  private static final byte[] ENTRY_80 =
      Data.words(0x8050, 0x8400, 16, 0x9100, 16, 0x8410, 0x9110, 30);
  private static final byte[] ENTRY_130 =
      Data.words(0x8082, 0x8500, 16, 0x91B0, 16, 0x8510, 0x91C0, 230);
  private static final byte[] ENTRY_180 =
      Data.words(0x80B4, 0x8600, 17, 0x9200, 15, 0x8611, 0x920F, 230);

  private final Bench bench = new Bench();
  private final WireMemory memory = new WireMemory(bench);

  @Test
  @DisplayName("Table 179: drives two flexible slaves beside another master for over two hours")
  void flexibleMaster() {
    Subject subject =
        bench.startMaster(
            node(230).frameInterval(10).area2(0x11B0, 175),
            List.of(
                SlaveSettings.flexible(ENTRY_130, true), SlaveSettings.flexible(ENTRY_180, true)));
    new ScriptedSlave(node(180).area2(0x0600, 97), 0x0611, TYPE_OF_272_240)
        .obey(bench, 230, 0x120F)
        .await(bench, ENTRY_180);
    Tester six = startFlexibleTesters();
    bench.next(sent(SOLICITATION));
    bench.settle();
    List.of(130, 180).forEach(node -> bench.result(subject.node.commandSlave(node, true)));

    runForTwoHours(
        six,
        230,
        512,
        () -> {
          assertThat(List.of(memory.word(0x0510), memory.word(0x0611))).containsOnly(3);
          assertThat(typesAt(0x11C1, 4)).containsExactly(TYPE_OF_256_256);
          assertThat(typesAt(0x1210, 5)).containsExactly(TYPE_OF_272_240);
          assertThat(List.of(memory.word(0x11C2), memory.word(0x1211))).containsOnly(0x00E6);
        });
    assertThat(bench.next(sent(TOKEN)).areas()).containsExactly(0, 0, 0x11B0, 175);
  }

  @Test
  @DisplayName(
      "Table 180: drives two fixed slaves beside another master for over two hours, with types as in V3-058")
  void fixedMaster() {
    Subject subject = startFixedMaster();
    Tester eleven = startFixedTesters(new int[] {0xBFFF, 0x00BF}, 0xAF9F);
    bench
        .start(node(150).frameInterval(10).area1(0x01C0, 64).area2(0x0700, 256))
        .write(64 + 0xF0, Data.words(1, 0x9FBF, 150));
    new ScriptedSlave(node(64).area1(0x00FC, 4).area2(0x03F0, 16), 0x03F0, 0x9FBF)
        .obey(bench, 150, 0x07F0)
        .start(bench);
    bench.settle();
    List.of(1, 48).forEach(node -> bench.result(subject.node.commandSlave(node, true)));

    runForTwoHours(
        eleven,
        100,
        1024,
        () -> {
          assertThat(memory.area2(0x0400, 3)).isEqualTo(Data.words(1, 0xBFFF, 0));
          assertThat(memory.word(0x0411)).isEqualTo(0x00BF);
          assertThat(memory.area2(0x06F0, 3)).isEqualTo(Data.words(1, 0xAF9F, 0));
        });
    assertThat(bench.next(sent(TOKEN)).areas()).containsExactly(0x0100, 192, 0x0400, 768);
  }

  @Test
  @DisplayName(
      "Table 175: reports the types that the table prints as swapped, and does not run those slaves")
  void typesAsPrinted() {
    Subject subject = startFixedMaster();
    startFixedTesters(new int[] {0xFFBF, 0xBF00}, 0x9FAF);
    bench.settle();

    for (int node : new int[] {1, 48}) {
      assertThatThrownBy(() -> bench.result(subject.node.commandSlave(node, true)))
          .hasMessageContaining("The two are swapped");
    }
    bench.run(100);
    assertThat(List.of(memory.word(0x0400), memory.word(0x06F0))).containsOnly(0);
  }

  @Test
  @DisplayName("Table 181: is a flexible slave beside another master's for over two hours")
  void flexibleSlave() {
    bench.startSlave(180, new SlaveDevice(new SlaveType(272, 240), true));
    Tester six = startFlexibleTesters();
    Tester ten = bench.start(node(230).frameInterval(10).area2(0x11B0, 175));
    order(ten, 0x11C0, 0x00E6, TYPE_OF_256_256);
    order(ten, 0x120F, 0x00E6, TYPE_OF_272_240);
    bench.send(ten.frame(Packet.JOIN_PORT, SOLICITATION, 255, Data.join(ENTRY_130, ENTRY_180)));
    bench.settle();

    runForTwoHours(
        six,
        180,
        512,
        () -> {
          assertThat(memory.area2(0x0611, 3)).isEqualTo(Data.words(0x0003, 0xFFFF, 0x00E6));
          assertThat(typesAt(0x0612, 5)).containsExactly(TYPE_OF_272_240);
        });
    assertThat(bench.next(sent(TOKEN)).areas()).containsExactly(0, 0, 0x0600, 97);
  }

  @Test
  @DisplayName("Table 182: is a fixed slave beside three others for over two hours")
  void fixedSlave() {
    bench.startSlave(10, new SlaveDevice(new SlaveType(96, 32), false));
    Tester eleven = startFixedTesters(new int[] {0xFFBF, 0xBF00}, 0x9FAF);
    new ScriptedSlave(node(64).area1(0x00FC, 4).area2(0x03F0, 16), 0x03F0, 0xBF9F)
        .obey(bench, 100, 0x07F0)
        .start(bench);
    Tester thirteen =
        bench.start(node(100).frameInterval(10).area1(0x0100, 256).area2(0x0400, 1024));
    order(thirteen, 0x0400, 0, 0xFFBF, 0xBF00);
    order(thirteen, 0x0490, 0, 0x9FFF, 0x009F);
    order(thirteen, 0x06F0, 0, 0x9FAF);
    order(thirteen, 0x07F0, 0, 0xBF9F);
    bench.settle();

    runForTwoHours(
        eleven,
        10,
        1024,
        () -> assertThat(memory.area2(0x0090, 3)).isEqualTo(Data.words(3, 0x9FFF, 100)));
    assertThat(bench.next(sent(TOKEN)).areas()).containsExactly(0x0024, 8, 0x0090, 32);
  }

  private Subject startFixedMaster() {
    return bench.startMaster(
        node(100).frameInterval(10).area1(0x0100, 192).area2(0x0400, 768),
        List.of(SlaveSettings.fixed(1, 128, 64), SlaveSettings.fixed(48, 32, 48)));
  }

  /** Starts testers 5 to 8, and returns tester 6. */
  private Tester startFlexibleTesters() {
    bench.start(node(249).frameInterval(10).area1(0x0028, 8).area2(0x0140, 64));
    Tester six = bench.start(node(30).frameInterval(10).area2(0x1100, 80));
    order(six, 0x1110, 0x001E, TYPE_OF_256_256);
    new ScriptedSlave(node(80).area2(0x0400, 80), 0x0410, TYPE_OF_256_256)
        .obey(bench, 30, 0x1110)
        .await(bench, ENTRY_80);
    new ScriptedSlave(node(130).area2(0x0500, 80), 0x0510, TYPE_OF_256_256)
        .obey(bench, 230, 0x11C0)
        .await(bench, ENTRY_130);
    bench.send(six.frame(Packet.JOIN_PORT, SOLICITATION, 255, ENTRY_80));
    return six;
  }

  /** Starts testers 11, 14 and 15, and returns tester 11. */
  private Tester startFixedTesters(int[] typeOf14, int typeOf15) {
    new ScriptedSlave(node(1).area1(0x0000, 8).area2(0x0000, 32), 0x0000, typeOf14)
        .obey(bench, 100, 0x0400)
        .start(bench);
    new ScriptedSlave(node(48).area1(0x00BC, 4).area2(0x02F0, 16), 0x02F0, typeOf15)
        .obey(bench, 100, 0x06F0)
        .start(bench);
    return bench.start(node(200).frameInterval(10).area2(0x0800, 32));
  }

  /** Has a scripted master command remote run in the output status at this address of area 2. */
  private static void order(Tester master, int address, int masterNumber, int... types) {
    int word = master.parameters.size1 + address - master.parameters.start2;
    master.write(word, Data.words(1, 0, masterNumber));
    for (int block = 0; block < types.length; block++) {
      master.write(word + 16 * block + 1, Data.words(types[block]));
    }
  }

  private int[] typesAt(int address, int blocks) {
    return IntStream.range(0, blocks).map(block -> memory.word(address + 16 * block)).toArray();
  }

  /**
   * Each cycle of ten seconds has one echo of new data, and the device level is checked every
   * second.
   */
  private void runForTwoHours(Tester judge, int subjectNode, int echoBytes, Runnable deviceLevel) {
    for (int cycle = 0; cycle <= TWO_HOURS / 10_000; cycle++) {
      Packet request = judge.send(subjectNode, 65015, Data.incremental(cycle, echoBytes));
      Packet response = bench.next(sent(65215));
      assertThat(response.to()).isEqualTo(request.from());
      assertThat(response.data()).isEqualTo(request.data());
      for (int second = 0; second < 10; second++) {
        bench.run(1000);
        deviceLevel.run();
      }
    }
    bench.assertUndisturbed();
  }
}
