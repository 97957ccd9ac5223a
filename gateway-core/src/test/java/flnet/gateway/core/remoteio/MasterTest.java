package flnet.gateway.core.remoteio;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.FlnetException.Reason;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.message.MessageClient;
import flnet.gateway.core.message.OptionalService;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.ring.VirtualNode;
import flnet.gateway.core.ring.VirtualRing;
import flnet.gateway.core.ring.VirtualRing.Fate;
import flnet.gateway.core.slave.Region;
import flnet.gateway.core.slave.Slave;
import flnet.gateway.core.slave.SlaveState;
import flnet.gateway.core.slave.SlaveType;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.TransactionCode;
import flnet.gateway.core.wire.UpperLayerStatus;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** The master's safe defaults, with one slave of either mode. */
@ParameterizedClass(name = "flexible: {0}")
@ValueSource(booleans = {false, true})
class MasterTest {
  private final Cell cell = new Cell();
  private final VirtualRing ring = cell.ring;
  private final boolean flexible;
  private Slave slave;
  private VirtualNode master;
  private VirtualNode device;

  MasterTest(boolean flexible) {
    this.flexible = flexible;
  }

  @Test
  void startsInRemoteStopWithOutputsAt0WhateverIsPreset() {
    slave = slave(Slave.Control.MANUAL);
    master = ring.add(Cell.masterOf(slave).build());
    short[] ones = new short[256];
    Arrays.fill(ones, (short) -1);
    master
        .node()
        .preset(
            List.of(
                CyclicWrite.words(Area.ONE, 256, Arrays.copyOf(ones, 32)),
                CyclicWrite.words(Area.TWO, 1024, ones)));
    cell.addSlave(slave);
    ring.form();

    Snapshot wire = cell.bystander.snapshot();
    assertThat(wire.words(Area.TWO, slave.allocation().outputStatus().word(), 16))
        .containsExactly(
            0, (short) 0x8F8F, 0, 0, 0, 0, 0, 0, 0, flexible ? 3 : 0, 0, 0, 0, 0, 0, 0);
    assertThat(wire.word(slave.allocation().outputs().area(), slave.allocation().outputs().word()))
        .isZero();
    assertThat(wire.word(Area.TWO, 1024))
        .as("the run bit of a fixed slave 1")
        .isEqualTo((short) (flexible ? -1 : 0));
    assertThat(Cell.state(master, slave)).isEqualTo(SlaveState.STOPPED);
  }

  @Test
  void anOutputThatIsWrittenInRemoteStopIsRefusedAndNotKept() {
    start(Slave.Control.MANUAL);

    cell.assertFails(
        master.write(Cell.output(slave, 7)), Reason.REFUSED, "Slave S3 is not running");
    command(true);
    ring.run(100);

    assertThat(cell.outputs(slave)).isZero();
  }

  @Test
  void aWriteThatStillWaitsWhenTheSlaveIsStoppedFailsAndIsNotKept() {
    startAndRun(Slave.Control.MANUAL);

    CompletableFuture<Void> late = master.write(Cell.output(slave, 0xFF));
    command(false);
    cell.assertFails(late, Reason.REFUSED, "told to stop");
    command(true);
    ring.run(100);

    assertThat(cell.outputs(slave)).isZero();
  }

  @Test
  void noKindOfWriteReachesTheStatusWordsAndNoBlockWriteTheOutputs() {
    slave = slave(Slave.Control.MANUAL);
    master = ring.add(Cell.masterOf(slave).services(Set.of(OptionalService.values())).build());
    cell.addSlave(slave);
    ring.form();
    int status = slave.allocation().outputStatus().word();
    Region outputs = slave.allocation().outputs();
    MessageClient peer = cell.bystander.messages();

    for (int word : new int[] {status, status + 3, status + 15}) {
      cell.assertFails(
          master.write(CyclicWrite.bit(Area.TWO, word, 0, true)),
          Reason.NOT_OWN_AREA,
          "Run and Stop");
      cell.assertFails(
          peer.writeWords(Cell.MASTER, 512 + word, new short[] {1}), Reason.DEVICE_ERROR, "");
      master.node().revert(List.of(CyclicWrite.bit(Area.TWO, word, 0, true)));
    }
    ring.run(100);
    assertThat(cell.bystander.snapshot().words(Area.TWO, status, 16))
        .containsExactly(
            0, (short) 0x8F8F, 0, 0, 0, 0, 0, 0, 0, flexible ? 3 : 0, 0, 0, 0, 0, 0, 0);

    command(true);
    cell.assertFails(
        peer.writeWords(
            Cell.MASTER, (outputs.area() == Area.ONE ? 0 : 512) + outputs.word(), new short[] {1}),
        Reason.DEVICE_ERROR,
        "");
    cell.assertFails(peer.stop(Cell.MASTER), Reason.NOT_IMPLEMENTED, "");
    for (int ofFixedSlave1 : new int[] {256, 512 + 1024}) {
      assertThat(
              ring.finish(peer.writeWords(Cell.MASTER, ofFixedSlave1, new short[] {1}))
                  .isCompletedExceptionally())
          .isEqualTo(!flexible);
    }
    assertThat(cell.outputs(slave)).isZero();
  }

  @Test
  void inputsAreGoodOnlyWhileTheSlaveRuns() {
    start(Slave.Control.MANUAL);
    cell.device(slave).setInput(2, true);
    Region inputs = slave.allocation().inputs();
    assertThat(inputQuality()).isEqualTo(Quality.OUT_OF_SERVICE);

    command(true);
    assertThat(inputQuality()).isEqualTo(Quality.GOOD);
    assertThat(master.snapshot().word(inputs.area(), inputs.word())).isEqualTo((short) 4);

    CompletableFuture<Void> stop = master.node().commandSlave(3, false);
    ring.runUntil(() -> master.snapshot().word(inputs.area(), inputs.word()) == 0, 100);
    assertThat(inputQuality()).as("the 0 that a stop leaves").isEqualTo(Quality.OUT_OF_SERVICE);
    assertThat(stop).isCompleted();

    device.stop();
    ring.run(1000);
    assertThat(inputQuality().hasValue()).isFalse();
    assertThat(Cell.state(master, slave)).isEqualTo(SlaveState.ABSENT);
  }

  @Test
  void aSlaveThatComesBackNeedsANewRun() {
    startAndRun(Slave.Control.MANUAL);

    device.stop();
    ring.run(1000);
    cell.assertFails(master.node().commandSlave(3, true), Reason.NODE_ABSENT, "Check its power");
    cell.assertFails(master.write(Cell.output(slave, 1)), Reason.NODE_ABSENT, "not running");
    cell.assertFails(
        master.node().commandSlave(3, false), Reason.NODE_ABSENT, "goes on commanding stop");
    device.restart();
    ring.form();

    assertStopped();
    assertThat(Cell.faults(master))
        .singleElement()
        .asString()
        .endsWith("An engineer must start it again with Run.");
  }

  @Test
  void aMasterThatWasCutOffNeedsANewRun() {
    startAndRun(Slave.Control.MANUAL);

    ring.setCable(
        (sent, to) -> master.equals(to) || master.equals(sent.from()) ? Fate.DROP : Fate.DELIVER);
    ring.run(2000);
    assertThat(cell.device(slave).state()).isEqualTo(SlaveState.NO_MASTER);
    assertThat(cell.outputs(slave)).isZero();
    cell.assertFails(master.node().commandSlave(3, true), Reason.NOT_IN_RING, "not in the ring");
    cell.device(slave).onChange(() -> assertThat(cell.outputs(slave)).isZero());
    ring.setCable(VirtualRing.Cable.PERFECT);
    ring.form();

    assertStopped();
  }

  @Test
  void aMasterThatWasFrozenDoesNotSetTheOutputsAgainWhenItWakes() {
    startAndRun(Slave.Control.MANUAL);

    master.pause();
    ring.runUntil(() -> cell.outputs(slave) == 0, 2000);
    cell.device(slave).onChange(() -> assertThat(cell.outputs(slave)).isZero());
    master.resume();
    ring.run(100);
    ring.form();

    assertStopped();
  }

  @Test
  void aMasterInStopClearsRemoteRun() {
    startAndRun(Slave.Control.MANUAL);

    master.node().setStatus(UpperLayerStatus.STOP);
    ring.run(100);
    cell.assertFails(master.node().commandSlave(3, true), Reason.REFUSED, "in STOP");
    master.node().setStatus(UpperLayerStatus.RUN);
    ring.run(100);

    assertStopped();
  }

  @Test
  void aMasterWhoseMainProcessHangsClearsRemoteRun() {
    startAndRun(Slave.Control.MANUAL);

    master.node().setUpperLayerError(true);
    ring.run(100);
    master.node().setUpperLayerError(false);
    ring.run(100);

    assertStopped();
    assertThat(Cell.faults(master))
        .singleElement()
        .asString()
        .contains("main process does not respond");
  }

  @Test
  void anAutomaticSlaveStartsAgainWithOutputsAt0UntilItIsStopped() {
    startAndRun(Slave.Control.AUTO);

    restartDevice();
    assertThat(Cell.state(master, slave)).isEqualTo(SlaveState.RUNNING);
    assertThat(cell.outputs(slave)).isZero();

    command(false);
    restartDevice();
    assertStopped();

    command(true);
    restartDevice();
    assertThat(Cell.state(master, slave)).isEqualTo(SlaveState.RUNNING);
  }

  @Test
  void aSlaveOfAnotherTypeIsNeverStarted() {
    startAndRun(Slave.Control.AUTO);

    device.stop();
    ring.run(1000);
    cell.addSlave(3, new SlaveType(16, 8), flexible);
    ring.form();

    assertThat(Cell.state(master, slave)).isEqualTo(SlaveState.TYPE_MISMATCH);
    assertThat(inputQuality()).isEqualTo(Quality.CONFIGURATION_ERROR);
    assertThat(cell.bystander.snapshot().word(Area.TWO, slave.allocation().outputStatus().word()))
        .isZero();
    cell.assertFails(
        master.node().commandSlave(3, true),
        Reason.NOT_OWN_AREA,
        "has 16 inputs and 8 outputs, but is configured with 16 inputs and 16 outputs");
  }

  @Test
  void aRunThatTheSlaveDoesNotObeyIsTakenBack() {
    start(Slave.Control.MANUAL);
    int runBitAt = 64 + 2 * (32 + slave.allocation().outputStatus().word() - 1024);
    master.setDialect(
        sent -> {
          if (sent.frame().code() == TransactionCode.CYCLIC) {
            sent.bytes().put(runBitAt, (byte) 0);
          }
          return List.of(sent);
        });

    cell.assertFails(master.node().commandSlave(3, true), Reason.DEVICE_ERROR, "taken back");
    master.setDialect(List::of);
    ring.run(100);

    assertStopped();
  }

  @Test
  void aWatchedSlaveIsShownAndNotCommanded() {
    startAndRun(Slave.Control.MANUAL);
    Slave watched = slave(Slave.Control.WATCHED);
    VirtualNode watcher = ring.add(NodeSettings.builder(121).slaves(List.of(watched)).build());
    ring.form();

    Region outputs = watched.allocation().outputs();
    assertThat(Cell.state(watcher, watched)).isEqualTo(SlaveState.RUNNING);
    assertThat(watcher.snapshot().word(outputs.area(), outputs.word())).isEqualTo((short) 5);
    cell.assertFails(watcher.node().commandSlave(3, false), Reason.REFUSED, "only watched");
  }

  private Slave slave(Slave.Control control) {
    return flexible ? Cell.flexible(3, control, 4000, 1200) : Cell.fixed(3, control);
  }

  private void start(Slave.Control control) {
    slave = slave(control);
    master = ring.add(Cell.masterOf(slave).build());
    device = cell.addSlave(slave);
    ring.form();
  }

  private void startAndRun(Slave.Control control) {
    start(control);
    cell.run(master, slave, 5);
  }

  private void restartDevice() {
    device.restart();
    ring.run(1000);
    ring.form();
  }

  private void command(boolean run) {
    ring.finish(master.node().commandSlave(3, run)).join();
  }

  private Quality inputQuality() {
    Region inputs = slave.allocation().inputs();
    return master.snapshot().quality(inputs.area(), inputs.word(), 1);
  }

  private void assertStopped() {
    assertThat(Cell.state(master, slave)).isEqualTo(SlaveState.STOPPED);
    assertThat(cell.device(slave).state()).isEqualTo(SlaveState.STOPPED);
    assertThat(cell.outputs(slave)).isZero();
  }
}
