package flnet.gateway.core.remoteio;

import static flnet.gateway.core.slave.Slave.Control.AUTO;
import static flnet.gateway.core.slave.Slave.Control.MANUAL;
import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.ring.VirtualNode;
import flnet.gateway.core.ring.VirtualRing;
import flnet.gateway.core.slave.Slave;
import flnet.gateway.core.slave.SlaveState;
import flnet.gateway.core.slave.Solicitation;
import flnet.gateway.core.wire.AckLayout;
import flnet.gateway.core.wire.TransactionCode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A master beside other masters, their slaves, and nodes that know nothing of remote I/O. */
class SharedRingTest {
  private final Cell cell = new Cell();
  private final VirtualRing ring = cell.ring;
  private final List<Solicitation> solicited = new ArrayList<>();

  @BeforeEach
  void listen() {
    ring.tap(
        sent -> {
          if (sent.frame().code() == TransactionCode.SOLICITATION
              && sent.frame().sender() == Cell.MASTER) {
            solicited.addAll(Solicitation.decode(sent.frame(), 0));
          }
        });
  }

  @Test
  void twoMastersEachDriveTheirOwnSlaves() {
    List<Slave> ours = List.of(Cell.fixed(1, MANUAL), Cell.flexible(70, MANUAL, 4000, 1200));
    List<Slave> theirs = List.of(Cell.fixed(33, MANUAL), Cell.flexible(71, MANUAL, 4100, 1600));
    VirtualNode master = ring.add(Cell.masterOf().slaves(ours).build());
    VirtualNode other = ring.add(otherMaster().slaves(theirs).build());
    Stream.concat(ours.stream(), theirs.stream()).forEach(cell::addSlave);
    ring.form();
    ours.forEach(slave -> cell.run(master, slave, 1));
    theirs.forEach(slave -> cell.run(other, slave, 2));

    other.stop();
    ring.run(2000);

    assertThat(ours).map(cell::outputs).containsOnly(1);
    assertThat(theirs).map(cell::outputs).containsOnly(0);
    assertThat(Cell.faults(master)).isEmpty();
  }

  @Test
  void aSlaveThatObeysAnotherMasterIsNeitherSolicitedNorStarted() {
    Slave theirs = Cell.flexible(70, MANUAL, 4000, 1600);
    VirtualNode other = ring.add(otherMaster().slaves(List.of(theirs)).build());
    cell.addSlave(theirs);
    ring.form();
    cell.run(other, theirs, 2);

    Slave ours = Cell.flexible(70, AUTO, 4000, 1200);
    VirtualNode master = ring.add(Cell.masterOf(ours).build());
    ring.run(30_000);

    cell.assertFails(
        master.node().commandSlave(70, false),
        FlnetException.Reason.NOT_OWN_AREA,
        "obeys node 101");
    assertThat(solicited).isEmpty();
    assertThat(cell.outputs(theirs)).isEqualTo(2);
    assertThat(Cell.faults(master))
        .singleElement()
        .asString()
        .contains("obeys node 101", "watch = true");
  }

  @Test
  void anAbsentSlaveThatAnotherMasterSolicitsIsLeftToThatMaster() {
    ring.add(otherMaster().slaves(List.of(Cell.flexible(70, MANUAL, 4100, 1600))).build());
    ring.form();
    VirtualNode master = ring.add(Cell.masterOf(Cell.flexible(70, AUTO, 4000, 1200)).build());

    ring.run(30_000);

    assertThat(solicited).isEmpty();
    assertThat(Cell.faults(master)).singleElement().asString().contains("node 101 solicits it");
  }

  @Test
  void aMasterThatJoinsARunningRingStartsItsPresentSlaveAtOnceAndSolicitsAnAbsentOneLater() {
    Slave present = Cell.flexible(70, AUTO, 4000, 1200);
    Slave absent = Cell.flexible(71, AUTO, 4100, 1220);
    VirtualNode master = ring.add(Cell.masterOf(present, absent).build());
    cell.addSlave(present);
    ring.form();
    master.stop();
    ring.run(1000);
    cell.addSlave(absent);

    master.restart();
    ring.run(1000);
    assertThat(List.of(present, absent))
        .map(slave -> Cell.state(master, slave))
        .containsExactly(SlaveState.RUNNING, SlaveState.ABSENT);
    ring.run(8000);
    assertThat(Cell.state(master, absent)).isEqualTo(SlaveState.RUNNING);
  }

  @Test
  void aSlaveIsNotGivenWordsThatAnotherNodeSends() {
    Slave clashing = Cell.flexible(70, AUTO, 6990, 1200);
    Slave free = Cell.flexible(71, AUTO, 4000, 1220);
    VirtualNode master = ring.add(Cell.masterOf(clashing, free).build());
    cell.addSlave(clashing);
    cell.addSlave(free);

    ring.run(20_000);

    assertThat(solicited).map(entry -> entry.allocation().node()).containsOnly(71);
    assertThat(Cell.state(master, free)).isEqualTo(SlaveState.RUNNING);
    assertThat(Cell.faults(master)).singleElement().asString().contains("node 120 sends the words");
  }

  @Test
  void aMonitorSendsNothingAndRecognisesEachSlaveAndSolicitation() {
    Slave fixed = Cell.fixed(1, MANUAL);
    Slave flexible = Cell.flexible(70, AUTO, 4000, 1200);
    VirtualNode monitor = ring.add(Cell.masterOf(flexible).monitor(true).build());
    ring.tap(sent -> assertThat(sent.from()).isNotEqualTo(monitor));
    ring.add(
        NodeSettings.builder(101)
            .area1(256, 32)
            .area2(1024, 256)
            .slaves(List.of(fixed, flexible, Cell.flexible(71, AUTO, 4100, 1220)))
            .build());
    cell.addSlave(fixed);
    cell.addSlave(flexible);

    ring.run(15_000);

    assertThat(SlaveWatch.seen(monitor.snapshot()))
        .map(slave -> slave.node() + ": " + slave.description())
        .containsExactly(
            "1: fixed slave with 16 inputs and 16 outputs, Stopped, master 101",
            "70: flexible slave with 16 inputs and 16 outputs, Running, master 101",
            "71: flexible slave, Absent, solicited by node 101");
    assertThat(SlaveWatch.seen(monitor.snapshot()).get(1).allocation())
        .isEqualTo(flexible.allocation());
  }

  @Test
  void aMemberWarnsOnlyWhileItsAreasHoldThePresentSlavesWordsUnasked() {
    VirtualNode member = ring.add(Cell.masterOf(Cell.fixed(2, MANUAL)).build());
    cell.addSlave(Cell.fixed(2, MANUAL));
    cell.addSlave(Cell.fixed(40, MANUAL));
    ring.form();
    assertThat(SlaveWatch.unasked(member.snapshot())).isEmpty();

    cell.addSlave(Cell.fixed(1, MANUAL));
    ring.form();

    assertThat(SlaveWatch.problems(member.snapshot()))
        .singleElement()
        .asString()
        .startsWith("Node 1 is a slave of remote I/O")
        .contains("1024");
  }

  private static NodeSettings.Builder otherMaster() {
    return NodeSettings.builder(101).area1(384, 32).area2(1536, 256).ackLayout(AckLayout.ASSUMED);
  }
}
