package flnet.gateway.core.remoteio;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.FlnetException.Reason;
import flnet.gateway.core.NodeClock;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.memory.Outputs;
import flnet.gateway.core.slave.Diagnosis;
import flnet.gateway.core.slave.Hold;
import flnet.gateway.core.slave.NodeWords;
import flnet.gateway.core.slave.Region;
import flnet.gateway.core.slave.SeenSlave;
import flnet.gateway.core.slave.Slave;
import flnet.gateway.core.slave.SlaveType;
import flnet.gateway.core.slave.StatusWords;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A master's side of one slave. The run bit is set only after the slave has shown itself stopped
 * and of the right type. Whatever ends a run clears that bit and the outputs together, so every run
 * starts with all outputs at 0.
 */
final class DrivenSlave {
  private static final long PATIENCE_NANOS = Outputs.TIMEOUT_MILLIS * NodeClock.NANOS_PER_MILLI;

  private enum Phase {
    STOPPED,
    /** The run bit is set, and the slave has yet to show that it runs. */
    STARTING,
    /** Only in this phase may outputs be written. */
    RUNNING
  }

  /** A command that waits for the slave. */
  private record Command(CompletableFuture<Void> result, long dueNanos) {
    Command(long nowNanos) {
      this(new CompletableFuture<>(), nowNanos + PATIENCE_NANOS);
    }
  }

  final Slave slave;

  /** Whether a solicitation has given a flexible slave its present addresses. */
  boolean named;

  private final RingAccess ring;
  private final List<CyclicWrite> runBit;
  private final List<CyclicWrite> stopWords;
  private Diagnosis diagnosis = Diagnosis.ABSENT;
  private String explanation;
  private boolean foreign;
  private boolean obeysThisNode;
  private Phase phase = Phase.STOPPED;

  /** Whether a Stop holds back a slave that would start by itself. */
  private boolean heldBack;

  private boolean stopSent;
  private @Nullable Command run;
  private @Nullable Command stop;

  DrivenSlave(Slave slave, RingAccess ring) {
    this.slave = slave;
    this.ring = ring;
    explanation = diagnosis.explain(slave, null);
    Region status = slave.allocation().outputStatus();
    Region outputs = slave.allocation().outputs();
    runBit = List.of(CyclicWrite.bit(status.area(), status.word(), 0, true));
    stopWords =
        List.of(
            CyclicWrite.words(status.area(), status.word(), stoppedStatus(ring.own().node())),
            CyclicWrite.words(outputs.area(), outputs.word(), new short[outputs.sizeWords()]));
    ring.force(stopWords, "");
  }

  Diagnosis diagnosis() {
    return diagnosis;
  }

  /** Returns whether the node is in the ring as another master's slave. */
  boolean isForeign() {
    return foreign;
  }

  /**
   * Returns whether this is a flexible slave in the ring that may still read the words which an
   * earlier configuration gave it.
   */
  boolean isInDoubt() {
    return slave.allocation().flexible()
        && !foreign
        && diagnosis != Diagnosis.ABSENT
        && (!named || isAstray());
  }

  /**
   * Returns whether the slave shows that it has other addresses from this master than those that
   * are configured.
   */
  boolean isAstray() {
    return diagnosis == Diagnosis.MISDIRECTED
        || (diagnosis == Diagnosis.MISPLACED && obeysThisNode);
  }

  boolean isRunning() {
    return phase == Phase.RUNNING;
  }

  /**
   * Takes a turn of the slave. Unless {@code mayStart} is set, the master is not ready to start it.
   */
  void heard(NodeWords turn, BooleanSupplier mayStart) {
    Diagnosis now = Diagnosis.of(slave, turn, ring.own().node());
    if (now != diagnosis) {
      changed(now, turn);
    }
    if (stop != null && stopSent && now == Diagnosis.STOPPED) {
      endStop(null);
    }
    if (phase == Phase.STARTING && now == Diagnosis.RUNNING) {
      phase = Phase.RUNNING;
      heldBack = false;
      endRun(null);
    } else if (phase == Phase.STOPPED
        && now == Diagnosis.STOPPED
        && stop == null
        && (run != null || (slave.control() == Slave.Control.AUTO && !heldBack))
        && mayStart.getAsBoolean()) {
      phase = Phase.STARTING;
      ring.force(runBit, "");
    }
  }

  void lost() {
    if (diagnosis != Diagnosis.ABSENT) {
      changed(Diagnosis.ABSENT, null);
    }
    endStop(stop == null ? null : new FlnetException(Reason.NO_ANSWER, unconfirmedStop()));
  }

  /** Notes that a turn is about to carry the present status. */
  void turnBegins() {
    stopSent = true;
  }

  CompletableFuture<Void> run(long nowNanos) {
    if (phase == Phase.RUNNING) {
      return CompletableFuture.completedFuture(null);
    }
    if (!mayComeToRun(diagnosis)) {
      return CompletableFuture.failedFuture(new FlnetException(reasonOf(diagnosis), explanation));
    }
    run = run == null ? new Command(nowNanos) : run;
    return run.result().copy();
  }

  CompletableFuture<Void> stop(long nowNanos) {
    heldBack = true;
    halt(Reason.REFUSED, "Slave " + slave.name() + " was told to stop");
    if (diagnosis == Diagnosis.ABSENT || diagnosis.isMistake()) {
      return CompletableFuture.failedFuture(
          new FlnetException(reasonOf(diagnosis), unconfirmedStop() + " " + explanation));
    }
    stopSent = false;
    stop = stop == null ? new Command(nowNanos) : stop;
    return stop.result().copy();
  }

  /** Clears the run bit and the outputs, and fails a Run that waits. */
  void halt(Reason reason, String why) {
    if (phase != Phase.STOPPED) {
      phase = Phase.STOPPED;
      ring.force(stopWords, why);
    }
    endRun(run == null ? null : new FlnetException(reason, why));
  }

  /**
   * A Run that has failed is taken back, so that the slave cannot start later and surprise someone.
   */
  void expire(long atNanos) {
    if (run != null && atNanos >= run.dueNanos()) {
      halt(
          Reason.DEVICE_ERROR,
          "Slave "
              + slave.name()
              + " did not start in time, so the command was taken back. "
              + explanation);
    }
    if (stop != null && atNanos >= stop.dueNanos()) {
      endStop(new FlnetException(Reason.NO_ANSWER, unconfirmedStop()));
    }
  }

  private void changed(Diagnosis now, @Nullable NodeWords turn) {
    diagnosis = now;
    explanation = now.explain(slave, turn);
    SeenSlave seen = turn != null && now.isMistake() ? SeenSlave.in(turn, null) : null;
    int master = seen == null ? 0 : seen.master();
    obeysThisNode = seen != null && seen.isBoundTo(ring.own().node());
    foreign = now == Diagnosis.OTHER_MASTER || (master != 0 && master != ring.own().node());
    boolean awaitsMove = isAstray() && slave.allocation().flexible() && !named;
    if (phase == Phase.RUNNING) {
      ring.report(explanation + " The gateway has cleared its outputs. " + restartAdvice());
    } else if (now.isMistake() && !awaitsMove) {
      ring.report(explanation);
    }
    // A real slave may pass through a state that is not known here on its way to running.
    boolean goesOn =
        switch (phase) {
          case STOPPED -> mayComeToRun(now);
          case STARTING ->
              now == Diagnosis.RUNNING
                  || now == Diagnosis.STOPPED
                  || now == Diagnosis.UNKNOWN_STATE;
          case RUNNING -> false;
        };
    if (!goesOn) {
      halt(reasonOf(now), explanation.substring(0, explanation.length() - 1));
    }
  }

  private String restartAdvice() {
    return slave.control() == Slave.Control.AUTO
        ? "It starts again by itself."
        : "An engineer must start it again with Run.";
  }

  private String unconfirmedStop() {
    return "Slave "
        + slave.name()
        + " has not shown that it stopped. The gateway goes on commanding stop.";
  }

  private void endRun(@Nullable FlnetException failure) {
    Command ended = run;
    run = null;
    end(ended, failure);
  }

  private void endStop(@Nullable FlnetException failure) {
    Command ended = stop;
    stop = null;
    end(ended, failure);
  }

  private static void end(@Nullable Command command, @Nullable FlnetException failure) {
    if (command != null && failure == null) {
      command.result().complete(null);
    } else if (command != null) {
      command.result().completeExceptionally(failure);
    }
  }

  /**
   * A slave shows no master for a round after the master has joined, and runs on for a round after
   * a stop.
   */
  private static boolean mayComeToRun(Diagnosis diagnosis) {
    return diagnosis == Diagnosis.STOPPED
        || diagnosis == Diagnosis.NO_MASTER
        || diagnosis == Diagnosis.RUNNING;
  }

  static Reason reasonOf(Diagnosis diagnosis) {
    return diagnosis == Diagnosis.ABSENT
        ? Reason.NODE_ABSENT
        : diagnosis.isMistake() ? Reason.NOT_OWN_AREA : Reason.REFUSED;
  }

  private short[] stoppedStatus(int master) {
    SlaveType type = slave.type();
    short[] words = new short[type.statusWords()];
    for (int block = 0; block < type.blocks(); block++) {
      words[StatusWords.PER_BLOCK * block + StatusWords.TYPE] = (short) type.word(block);
    }
    words[StatusWords.MASTER] = (short) (slave.sendsMasterNumber() ? master : 0);
    words[StatusWords.HOLDS] = (short) slave.holds().stream().mapToInt(Hold::mask).sum();
    words[StatusWords.ADDRESSEE] = (short) (slave.allocation().flexible() ? slave.node() : 0);
    return words;
  }
}
