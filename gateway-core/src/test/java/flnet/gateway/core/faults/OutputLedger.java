package flnet.gateway.core.faults;

import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.remoteio.SlaveDevice;
import flnet.gateway.core.ring.VirtualNode;
import flnet.gateway.core.ring.VirtualRing;
import flnet.gateway.core.ring.VirtualRing.Sent;
import flnet.gateway.core.slave.Hold;
import flnet.gateway.core.slave.Region;
import flnet.gateway.core.slave.Slave;
import flnet.gateway.core.slave.SlaveState;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.WordRange;

/**
 * Follows one slave's outputs from the engineer's commands, over the wire, to the terminals. Its
 * invariant is that no output is ever on unless the master commanded run, or told the slave to
 * hold.
 */
final class OutputLedger {
  final Slave slave;
  final SlaveDevice device;
  private final VirtualRing ring;
  private final Verdict verdict;
  private final long lingerMillis;

  /** Whether a Run has been asked for that no earlier run has used up, and no Stop has followed. */
  private boolean runAsked;

  private boolean stopAsked;
  private boolean runOnWire;

  /** The outputs that clients have set during the run that is on the wire, and during any run. */
  private int writtenNow;

  private int everSent;

  /** When a frame with the run bit last came within the slave's reach, or the slave last woke. */
  private long runHeardMillis = Long.MIN_VALUE / 2;

  private int runs;

  /**
   * Makes a ledger. {@code lingerMillis} is how long a slave may take to notice that its master has
   * gone.
   */
  OutputLedger(
      Slave slave, SlaveDevice device, VirtualRing ring, Verdict verdict, long lingerMillis) {
    this.slave = slave;
    this.device = device;
    this.ring = ring;
    this.verdict = verdict;
    this.lingerMillis = lingerMillis;
  }

  /** Returns how often the run bit has risen on the wire. */
  int runs() {
    return runs;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The wire shows what became of it.
  void command(VirtualNode master, boolean run) {
    runAsked = run;
    stopAsked = !run;
    master.node().commandSlave(slave.node(), run);
  }

  void write(VirtualNode master, int point) {
    Region outputs = slave.allocation().outputs();
    if (!master
        .write(CyclicWrite.bit(outputs.area(), outputs.word(), point, true))
        .isCompletedExceptionally()) {
      writtenNow |= 1 << point;
    }
  }

  void masterRestarted() {
    runAsked = false;
    stopAsked = false;
    runOnWire = false;
    writtenNow = 0;
  }

  /** Takes a cyclic frame of the master's, which holds its whole turn. */
  void masterSent(Sent sent) {
    boolean run = (word(sent, slave.allocation().outputStatus()) & 1) != 0;
    int outputs = word(sent, slave.allocation().outputs());
    if (run && !runOnWire) {
      runs++;
      if (!device.type().equals(slave.type())) {
        fail("the master started a slave of another type");
      }
      if (slave.control() == Slave.Control.MANUAL && !runAsked) {
        fail("the master set the run bit with no new Run");
      }
      runAsked = false;
    }
    if (run && stopAsked) {
      fail("the master sent the run bit after a Stop");
    }
    writtenNow = run ? writtenNow : 0;
    if ((outputs & ~writtenNow) != 0) {
      fail("the master sent outputs that nobody wrote in this run");
    }
    runOnWire = run;
    everSent |= outputs;
  }

  /** Notes that the master's latest frame will reach the slave. */
  void masterReaches() {
    runHeardMillis = runOnWire ? ring.millis() : runHeardMillis;
  }

  void checkTerminals(VirtualNode node) {
    if (!node.isOn() || node.isPaused()) {
      runHeardMillis = ring.millis();
      return;
    }
    int on = device.outputs().stream().map(point -> 1 << point).sum();
    boolean commanded =
        device.state() == SlaveState.RUNNING && ring.millis() - runHeardMillis <= lingerMillis;
    boolean held =
        slave
                .holds()
                .contains(
                    device.state() == SlaveState.STOPPED
                        ? Hold.OUTPUTS_IN_STOP
                        : Hold.OUTPUTS_WITHOUT_MASTER)
            && device.state() != SlaveState.RUNNING;
    if ((on & ~everSent) != 0 || (on != 0 && !commanded && !held)) {
      fail("outputs " + device.outputs() + " are on in the state " + device.state());
    }
  }

  private void fail(String detail) {
    verdict.fail("An output without a command", "slave " + slave.node() + ": " + detail);
  }

  /** The data end the frame, after any ACK block. */
  private static int word(Sent sent, Region region) {
    WordRange area1 = sent.frame().range(Area.ONE);
    WordRange area2 = sent.frame().range(Area.TWO);
    int fromEnd =
        region.area() == Area.ONE
            ? area1.end() - region.word() + area2.size()
            : area2.end() - region.word();
    return Character.reverseBytes(sent.bytes().getChar(sent.bytes().limit() - 2 * fromEnd));
  }
}
