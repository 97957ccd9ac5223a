package flnet.gateway.core.conformance;

import static flnet.gateway.core.conformance.Parameters.node;
import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.slave.Hold;
import flnet.gateway.core.wire.Area;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * JEM 1480, tables 138, 139, 158 and 159: the master's data and output status, for a slave of each
 * mode.
 */
class MasterDataTest {
  private final Bench bench = new Bench();
  private final WireMemory memory = new WireMemory(bench);
  private Subject subject;
  private ScriptedSlave slave;

  @Test
  @DisplayName("V3-057 sets a fixed slave's outputs, and gets its inputs")
  void fixedData() {
    startFixed();
    bench.result(subject.node.commandSlave(11, true));

    bench.result(
        subject.node.write(
            List.of(CyclicWrite.words(Area.ONE, 0x0128, Data.asWords(Data.incremental(4))))));
    assertThat(memory.area1(0x0128, 8)).isEqualTo(Data.words(0x11AA, 0x11AB, 0, 0, 0, 0, 0, 0));
    assertThat(memory.word(0x04A0)).isEqualTo(0x0001);

    assertGetsInputs(0x0028, 6);
  }

  @Test
  @DisplayName("V3-058 sends a fixed slave's type, remote run and remote stop")
  void fixedStatus() {
    startFixed();

    assertThat(memory.area2(0x04A0, 3)).isEqualTo(Data.words(0x0000, 0x9FFF, 0x0000));
    assertThat(memory.word(0x04B1)).isEqualTo(0x009F);
    assertRunsAndStops(11, 0x04A0);
  }

  @ParameterizedTest(name = "{0}: {1}")
  @CsvSource({
    ", 0x0000",
    "OUTPUTS_WITHOUT_MASTER, 0x0001",
    "OUTPUTS_IN_STOP, 0x0002",
    "INPUTS_IN_STOP, 0x0004"
  })
  @DisplayName("V3-058 tells a fixed slave to clear or to hold")
  void fixedInstructions(Hold hold, int instructions) {
    startFixed(Stream.ofNullable(hold).toArray(Hold[]::new));

    assertThat(memory.word(0x04A3)).isEqualTo(instructions);
  }

  @Test
  @DisplayName("V3-077 sets a flexible slave's outputs, and gets its inputs")
  void flexibleData() {
    startFlexible();
    bench.result(subject.node.commandSlave(1, true));

    bench.result(
        subject.node.write(
            List.of(CyclicWrite.words(Area.ONE, 0x0100, Data.asWords(Data.incremental(8))))));
    assertThat(memory.area1(0x0100, 4)).isEqualTo(Data.incremental(8));
    assertThat(memory.word(0x1000)).isEqualTo(0x0001);

    assertGetsInputs(0x0000, 4);
  }

  @Test
  @DisplayName("V3-078 sends a flexible slave's type, remote run and remote stop")
  void flexibleStatus() {
    startFlexible();

    assertThat(memory.area2(0x1000, 3)).isEqualTo(Data.words(0x0000, 0xBFBF, 0x0000));
    assertThat(memory.area2(0x100A, 6)).containsOnly(0);
    assertRunsAndStops(1, 0x1000);
  }

  @ParameterizedTest(name = "{0}: {1}")
  @CsvSource({
    ", 0x0000",
    "OUTPUTS_WITHOUT_MASTER, 0x0001",
    "OUTPUTS_IN_STOP, 0x0002",
    "INPUTS_IN_STOP, 0x0004"
  })
  @DisplayName("V3-078 tells a flexible slave to clear or to hold")
  void flexibleInstructions(Hold hold, int instructions) {
    startFlexible(Stream.ofNullable(hold).toArray(Hold[]::new));

    assertThat(memory.word(0x1003)).isEqualTo(instructions);
  }

  private void startFixed(Hold... holds) {
    subject =
        bench.startMaster(
            node(100).watchdogMillis(100).frameInterval(10).area1(256, 256).area2(1024, 1024),
            List.of(SlaveSettings.fixed(11, 96, 32, holds)));
    slave =
        new ScriptedSlave(node(11).area1(40, 8).area2(160, 32), 0x00A0, 0x9FFF, 0x009F)
            .obey(bench, 100, 0x04A0)
            .start(bench);
    bench.settle();
  }

  private void startFlexible(Hold... holds) {
    byte[] entry = Data.words(0x8001, 0x0000, 4, 0x0100, 4, 0x8000, 0x9000, 100);
    subject =
        bench.startMaster(
            node(100).frameInterval(10).area1(256, 40).area2(4096, 160),
            List.of(SlaveSettings.flexible(entry, false, holds)));
    slave =
        new ScriptedSlave(node(1).area1(0, 4).area2(0, 16), 0x0000, 0xBFBF)
            .obey(bench, 100, 0x1000)
            .await(bench, entry);
    bench.settle();
  }

  private void assertGetsInputs(int address, int sizeWords) {
    slave.tester.write(0, Data.incremental(2 * sizeWords));
    bench.run(100);
    assertThat(subject.snapshot().words(Area.ONE, address, sizeWords))
        .isEqualTo(Data.asWords(Data.incremental(2 * sizeWords)));
    assertThat(subject.snapshot().quality(Area.ONE, address, sizeWords)).isEqualTo(Quality.GOOD);
  }

  private void assertRunsAndStops(int node, int remoteControl) {
    bench.result(subject.node.commandSlave(node, true));
    assertThat(memory.word(remoteControl)).isEqualTo(0x0001);
    bench.result(subject.node.commandSlave(node, false));
    assertThat(memory.word(remoteControl)).isEqualTo(0x0000);
  }
}
