package flnet.gateway.core.conformance;

import static flnet.gateway.core.conformance.Packet.TOKEN;
import static flnet.gateway.core.conformance.Packet.sent;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * JEM 1480, tables 134 to 137 and 149 to 152: the simulated slave's status, outputs and inputs, in
 * both modes.
 */
class SlaveDataTest extends OnSlaveRing {
  private static final byte[] OUTPUTS = Data.words(0x11AA, 0x91AB);
  private static final BitSet OUTPUTS_ON = BitSet.valueOf(OUTPUTS);
  private static final byte[] INPUTS = Data.words(0x0001, 0, 0, 0, 0x0100, 0x8000);

  @ParameterizedTest(name = "{0}, flexible: {1}")
  @CsvSource({"V3-053, false", "V3-068, true"})
  @DisplayName("V3-053, V3-068 shows its type and its master, and No Master while that is away")
  void status(String test, boolean flexible) {
    startWithMaster(flexible);
    join(dummy);
    assertThat(bench.next(sent(TOKEN)).areas())
        .as(test)
        .containsExactly(0, flexible ? 6 : 8, 0, 32);
    assertThat(memory.area2(0x0001, 9)).isEqualTo(Data.words(0x9FFF, 100, 0, 0, 0, 0, 0, 0, 0));
    assertThat(memory.word(0x0011)).isEqualTo(0x009F);

    disengage(master);
    assertThat(memory.word(0)).isEqualTo(4);
    join(master);
    assertThat(memory.word(0)).isEqualTo(3);
    disengage(dummy);
    assertThat(memory.word(0)).isEqualTo(3);
  }

  @ParameterizedTest(name = "{0}, flexible: {1}")
  @CsvSource({"V3-054, false", "V3-069, true"})
  @DisplayName("V3-054, V3-069 clears or holds its outputs when the master leaves")
  void outputsWithoutMaster(String test, boolean flexible) {
    startWithMaster(flexible);
    join(dummy);
    master.write(0, OUTPUTS);
    setOperatingInstructions(0x0000);
    assertThat(device.outputs()).as(test).isEqualTo(OUTPUTS_ON);
    assertThat(memory.word(3)).isEqualTo(0x0000);

    disengage(master);
    assertThat(device.outputs().cardinality()).isZero();
    join(master);
    assertThat(device.outputs()).isEqualTo(OUTPUTS_ON);

    setOperatingInstructions(0x0001);
    assertThat(memory.word(3)).isEqualTo(0x0001);
    disengage(master);
    assertThat(memory.word(0)).isEqualTo(4);
    assertThat(device.outputs()).isEqualTo(OUTPUTS_ON);
  }

  @ParameterizedTest(name = "{0}, flexible: {1}")
  @CsvSource({"V3-055, false", "V3-070, true"})
  @DisplayName("V3-055, V3-070 clears or holds its outputs in remote stop")
  void outputsInRemoteStop(String test, boolean flexible) {
    startWithMaster(flexible);
    master.write(0, OUTPUTS);
    setRemoteControl(0x0001);
    assertThat(device.outputs()).as(test).isEqualTo(OUTPUTS_ON);

    setOperatingInstructions(0x0000);
    assertThat(memory.word(3)).isEqualTo(0x0000);
    setRemoteControl(0x0000);
    assertThat(device.outputs().cardinality()).isZero();
    setRemoteControl(0x0001);
    assertThat(device.outputs()).isEqualTo(OUTPUTS_ON);

    setOperatingInstructions(0x0002);
    assertThat(memory.word(3)).isEqualTo(0x0002);
    setRemoteControl(0x0000);
    assertThat(memory.word(0)).isEqualTo(1);
    assertThat(device.outputs()).isEqualTo(OUTPUTS_ON);
  }

  @ParameterizedTest(name = "{0}, flexible: {1}")
  @CsvSource({"V3-056, false", "V3-071, true"})
  @DisplayName("V3-056, V3-071 clears or holds its inputs in remote stop")
  void inputsInRemoteStop(String test, boolean flexible) {
    startWithMaster(flexible);
    setRemoteControl(0x0001);
    IntStream.of(0, 72, 95).forEach(point -> device.setInput(point, true));

    setOperatingInstructions(0x0000);
    assertThat(memory.word(3)).as(test).isEqualTo(0x0000);
    setRemoteControl(0x0000);
    assertThat(memory.area1(0, 6)).containsOnly(0);
    setRemoteControl(0x0001);
    assertThat(memory.area1(0, 6)).isEqualTo(INPUTS);

    setOperatingInstructions(0x0004);
    assertThat(memory.word(3)).isEqualTo(0x0004);
    setRemoteControl(0x0000);
    assertThat(memory.word(0)).isEqualTo(1);
    assertThat(memory.area1(0, 6)).isEqualTo(INPUTS);
  }

  @ParameterizedTest(name = "{0} of {1}")
  @CsvSource({"ULS, 0x0000", "LKS, 0x40"})
  @DisplayName(
      "Acts as in remote stop while its master is in STOP, or sends data that is not valid")
  void unfitMaster(Field field, int value) {
    startWithMaster(false);
    master.write(0, OUTPUTS);
    setRemoteControl(0x0001);

    master.script = turn -> turn.forEach(frame -> frame.set(field, value));
    bench.run(SETTLE_MILLIS);

    assertThat(memory.word(0)).isEqualTo(1);
    assertThat(device.outputs().cardinality()).isZero();
  }

  @Test
  @DisplayName("Stays stopped if the master expects another type, even in a later block")
  void otherType() {
    master.write(0, OUTPUTS);
    master.write(256 + 0x11, Data.words(0x008F));

    startWithMaster(false);

    assertThat(memory.word(0)).isEqualTo(1);
    assertThat(device.outputs().cardinality()).isZero();
  }
}
