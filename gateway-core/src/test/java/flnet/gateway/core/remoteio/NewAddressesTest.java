package flnet.gateway.core.remoteio;

import static flnet.gateway.core.slave.Slave.Control.AUTO;
import static flnet.gateway.core.slave.Slave.Control.MANUAL;
import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.ring.VirtualNode;
import flnet.gateway.core.ring.VirtualRing;
import flnet.gateway.core.ring.VirtualRing.Fate;
import flnet.gateway.core.slave.Allocation;
import flnet.gateway.core.slave.Region;
import flnet.gateway.core.slave.Slave;
import flnet.gateway.core.slave.SlaveState;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.TransactionCode;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Two flexible slaves stay powered while their master restarts with another configuration. */
class NewAddressesTest {
  private final Cell cell = new Cell();
  private final VirtualRing ring = cell.ring;
  private final Slave oldFirst = Cell.flexible(70, MANUAL, 4000, 1200);
  private final VirtualNode firstDevice = cell.addSlave(oldFirst);

  @BeforeEach
  void bindTheSlaves() {
    Slave second = Cell.flexible(71, MANUAL, 4100, 1220);
    VirtualNode before = ring.add(Cell.masterOf(oldFirst, second).build());
    cell.addSlave(second);
    ring.form();
    before.stop();
    ring.run(1000);
    cell.device(oldFirst)
        .onChange(
            () ->
                assertThat(cell.device(oldFirst).state())
                    .as("slave 70, which nobody starts")
                    .isNotEqualTo(SlaveState.RUNNING));
  }

  @ParameterizedTest(name = "inputs at {0} and {1}")
  @CsvSource({"4000, 4100", "4100, 4000"})
  void slavesThatChangePlacesEachGetTheirOwnOutputs(int firstInputs, int secondInputs) {
    Slave second = Cell.flexible(71, AUTO, secondInputs, 1200);
    VirtualNode master =
        ring.add(Cell.masterOf(Cell.flexible(70, MANUAL, firstInputs, 1220), second).build());

    ring.run(5000);

    cell.run(master, second, 9);
    assertThat(Cell.faults(master)).isEmpty();
  }

  @Test
  void aSolicitationThatIsLostIsFoundOutAndRepeated() {
    Slave second = Cell.flexible(71, AUTO, 4100, 1200);
    VirtualNode master =
        ring.add(Cell.masterOf(Cell.flexible(70, MANUAL, 4000, 1220), second).build());
    ring.setCable(
        (sent, to) ->
            sent.frame().code() == TransactionCode.SOLICITATION && to.number() == 70
                ? Fate.DROP
                : Fate.DELIVER);
    ring.run(20_000);
    assertThat(SlaveWatch.problems(master.snapshot()))
        .singleElement()
        .asString()
        .startsWith("Slave S70 reads the words of another slave");

    ring.setCable(VirtualRing.Cable.PERFECT);
    ring.run(10_000);

    cell.run(master, second, 9);
  }

  @Test
  void aMasterThatSolicitedWhileItsCableWasOutDoesSoAgain() {
    Slave moved =
        new Slave(
            "S71",
            Cell.TYPE,
            new Allocation(
                71,
                true,
                new Region(Area.TWO, 4116, 1),
                new Region(Area.TWO, 4100, 16),
                new Region(Area.TWO, 1250, 1),
                new Region(Area.TWO, 1220, 16)),
            AUTO);
    VirtualNode master = ring.add(Cell.masterOf(oldFirst, moved).build());
    ring.setCable(
        (sent, to) -> master.equals(to) || master.equals(sent.from()) ? Fate.DROP : Fate.DELIVER);
    ring.run(10_000);

    ring.setCable(VirtualRing.Cable.PERFECT);
    ring.run(10_000);

    cell.run(master, moved, 9);
  }

  @Test
  void noSlaveStartsUntilOneThatWasTakenOutOfTheFileHasBeenSwitchedOff() {
    Slave heir = Cell.flexible(71, AUTO, 4100, 1200);
    VirtualNode master = ring.add(Cell.masterOf(heir).build());
    ring.run(20_000);
    cell.assertFails(
        master.node().commandSlave(71, true),
        FlnetException.Reason.REFUSED,
        "Node 70 is a flexible slave that obeys this node");
    assertThat(SlaveWatch.problems(master.snapshot()))
        .singleElement()
        .asString()
        .endsWith("Switch it off and on, or add it to remote-io.");

    firstDevice.restart();
    ring.run(1000);

    cell.run(master, heir, 9);
  }

  @Test
  void noSlaveStartsWhileAnotherCannotBeMoved() {
    Slave heir = Cell.flexible(71, AUTO, 4100, 1200);
    VirtualNode master =
        ring.add(Cell.masterOf(Cell.flexible(70, MANUAL, 6990, 1240), heir).build());

    ring.run(20_000);

    assertThat(Cell.state(master, heir)).isEqualTo(SlaveState.STOPPED);
    assertThat(Cell.faults(master)).anyMatch(text -> text.contains("S70 is not solicited"));
  }
}
