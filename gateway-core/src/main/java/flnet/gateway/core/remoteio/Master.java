package flnet.gateway.core.remoteio;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.FlnetException.Reason;
import flnet.gateway.core.Internal;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.slave.Diagnosis;
import flnet.gateway.core.slave.NodeWords;
import flnet.gateway.core.slave.Slave;
import flnet.gateway.core.slave.SlaveMap;
import flnet.gateway.core.slave.Solicitation;
import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.table.NodeState;
import flnet.gateway.core.wire.Frame;
import flnet.gateway.core.wire.LinkStatus;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The master of fixed and flexible slaves. It runs them only while this node is in the ring, in
 * RUN, and sends valid data. It is no safety controller.
 */
@Internal
public final class Master implements DeviceLevel {
  /**
   * After joining, the master takes this many turns before it starts a slave, so that all have
   * echoed its words.
   */
  private static final int SETTLING_TURNS = 3;

  private static final String IN_DOUBT = "a slave may be reading the words of another";

  private final SlaveMap map;
  private final RingAccess ring;
  private final List<DrivenSlave> slaves;
  private final @Nullable DrivenSlave[] byNode = new DrivenSlave[Frame.EVERYONE];
  private final Solicitor solicitor;
  private final Strays strays = new Strays();
  private final BooleanSupplier mayStart = this::mayStart;
  private final Function<Slave, @Nullable Diagnosis> ifIdle = this::ifIdle;
  private int turns;

  /**
   * Makes the master of a map's driven slaves, and sets their words to remote stop with outputs at
   * 0.
   */
  public Master(SlaveMap map, RingAccess ring) {
    this.map = map;
    this.ring = ring;
    slaves =
        map.slaves().stream()
            .filter(Slave::isDriven)
            .map(slave -> new DrivenSlave(slave, ring))
            .toList();
    slaves.forEach(driven -> byNode[driven.slave.node()] = driven);
    solicitor = new Solicitor(slaves, ring);
  }

  @Override
  public void turnHeard(NodeWords turn) {
    DrivenSlave driven = byNode[turn.entry().node()];
    if (driven != null) {
      boolean wasAstray = driven.isAstray();
      driven.heard(turn, mayStart);
      if (driven.isAstray() && !wasAstray) {
        haltAll(Reason.REFUSED, IN_DOUBT);
      }
    } else if (strays.heard(turn, ring.own().node())) {

      haltAll(Reason.REFUSED, IN_DOUBT);
    }
  }

  @Override
  public void dataLost(int node) {
    strays.lost(node);
    DrivenSlave driven = byNode[node];
    if (driven != null) {
      haltUnlessFit();
      driven.lost();
    }
  }

  @Override
  public void solicited(Solicitation entry, long nowNanos) {
    solicitor.heard(entry, nowNanos);
  }

  @Override
  public boolean solicitInTurn(long nowNanos) {
    return solicitor.inTurn(nowNanos);
  }

  @Override
  public void beforeCyclicData() {
    haltUnlessFit();
    turns = Math.min(turns + 1, SETTLING_TURNS);
    for (int i = 0; i < slaves.size(); i++) {
      slaves.get(i).turnBegins();
    }
  }

  @Override
  public void formingEnded(boolean alone, long nowNanos) {
    solicitor.formingEnded(alone, nowNanos);
  }

  @Override
  public long dueNanos() {
    return solicitor.dueNanos();
  }

  @Override
  public void advance(long nowNanos) {
    solicitor.continueBurst(nowNanos);
  }

  @Override
  public void expire(long atNanos) {
    haltUnlessFit();
    for (int i = 0; i < slaves.size(); i++) {
      slaves.get(i).expire(atNanos);
    }
  }

  @Override
  public @Nullable FlnetException refusal(List<CyclicWrite> writes) {
    FlnetException refusal = null;
    for (int i = 0; i < writes.size() && refusal == null; i++) {
      refusal = SlaveWrites.refusal(writes.get(i), map, ifIdle);
    }
    return refusal;
  }

  @Override
  public List<CyclicWrite> permitted(List<CyclicWrite> preset) {
    return preset.stream().map(write -> SlaveWrites.harmless(map, write)).toList();
  }

  @Override
  public CompletableFuture<Void> command(int node, boolean run, long nowNanos) {
    DrivenSlave driven = byNode[node];
    if (driven == null) {
      return DeviceLevel.super.command(node, run, nowNanos);
    }
    if (run && !isFit()) {
      return CompletableFuture.failedFuture(
          new FlnetException(unfitReason(), "No slave can run, because " + whyUnfit()));
    }
    if (run && strays.first() >= 0) {
      return CompletableFuture.failedFuture(
          new FlnetException(Reason.REFUSED, Strays.explain(strays.first())));
    }
    return run ? driven.run(nowNanos) : driven.stop(nowNanos);
  }

  private @Nullable Diagnosis ifIdle(Slave slave) {
    DrivenSlave driven = byNode[slave.node()];
    return driven == null ? Diagnosis.OTHER_MASTER : driven.isRunning() ? null : driven.diagnosis();
  }

  private boolean mayStart() {
    boolean may = turns == SETTLING_TURNS && isFit() && strays.first() < 0;
    for (int i = 0; may && i < slaves.size(); i++) {
      may = !slaves.get(i).isInDoubt();
    }
    return may;
  }

  private boolean isFit() {
    NodeEntry own = ring.own();
    return ring.hearsRing() && own.status().running() && own.link().dataValid();
  }

  private void haltUnlessFit() {
    if (!isFit()) {
      turns = 0;
      haltAll(unfitReason(), whyUnfit());
    }
  }

  /** Stops every slave, and reports that once for all. */
  private void haltAll(Reason reason, String why) {
    boolean ran = false;
    for (int i = 0; i < slaves.size(); i++) {
      ran |= slaves.get(i).isRunning();
      slaves.get(i).halt(reason, why);
    }
    if (ran && ring.state() != NodeState.OFFLINE) {
      ring.report(
          "The gateway has stopped its slaves and cleared their outputs, because "
              + why
              + ". Each needs an engineer's Run again, unless it has run = auto.");
    }
  }

  private Reason unfitReason() {
    return ring.hearsRing() ? Reason.REFUSED : Reason.NOT_IN_RING;
  }

  private String whyUnfit() {
    if (!ring.hearsRing()) {
      return "this node is not in the ring";
    }
    LinkStatus link = ring.own().link();
    return link.overlap()
        ? "this node gave up its areas after an overlap"
        : link.dataValid() ? "this node is in STOP" : "the gateway's main process does not respond";
  }
}
