package flnet.gateway.core.ring;

import flnet.gateway.core.EventSink;
import flnet.gateway.core.memory.CommonMemory;
import flnet.gateway.core.memory.DataState;
import flnet.gateway.core.slave.TurnBytes;
import flnet.gateway.core.table.Counters;
import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.CyclicSet;
import flnet.gateway.core.wire.Frame;
import flnet.gateway.core.wire.LogCounter;

/** Puts other nodes' rows and words in common memory, as current, stale or ignored. */
final class Mirror {
  private final OwnNode own;
  private final CommonMemory memory;
  private final Counters counters;
  private final EventSink events;
  private final TurnBytes turn = new TurnBytes();

  Mirror(OwnNode own, CommonMemory memory, Counters counters, EventSink events) {
    this.own = own;
    this.memory = memory;
    this.counters = counters;
    this.events = events;
  }

  /** Publishes a row that came without data, as in a participation request. */
  void showRow(Member member) {
    if (member.entry.participating() && !mayClaim(member.entry)) {
      ignore(member);
    } else {
      show(member, DataState.STALE);
    }
  }

  void showName(Member member) {
    show(member, member.dataState);
  }

  /**
   * Publishes a new state that came without data. Words that arrived under a state that was not
   * Good are marked stale, so that the new state cannot make them Good.
   */
  void showState(Member member, NodeEntry before) {
    if (!before.status().running()
        || !before.link().dataValid()
        || before.link().upperLayerError()
        || before.status().alarm()) {
      makeStale(member);
    }
    show(member, member.dataState);
  }

  void showTurn(Member member, boolean rowChanged, CyclicSet set, long arrivalNanos) {
    member.dataIntervalNanos = arrivalNanos - member.dataAtNanos;
    member.dataAtNanos = arrivalNanos;
    member.dataOverdue = false;
    if (mayClaim(member.entry)) {
      member.dataState = DataState.CURRENT;
      // The master hears first, so that no snapshot shows a slave as running before it takes
      // outputs.
      own.deviceLevel.turnHeard(turn.wrap(member.entry, set.data()));
      memory.setData(member.entry, set.data(), set.dataBytes());
      return;
    }
    counters.increment(LogCounter.CYCLIC_ERRORS);
    counters.increment(LogCounter.CYCLIC_ADDRESS_SIZE_ERRORS);
    if (rowChanged || member.dataState != DataState.IGNORED) {
      ignore(member);
    }
  }

  void showAllowableRefreshCycle(Frame token) {
    memory.setAllowableRefreshCycleMillis(token.sender(), token.allowableRefreshCycleMillis());
  }

  /**
   * Marks a member's data as stale once it is 700 ms old. So that a slow ring does not look stale,
   * a member whose next turn has yet to come gets up to two of its usual rounds more.
   */
  void age(Member member, long slowestRoundNanos, long nowNanos) {
    long graceNanos =
        member.dataOverdue ? 0 : Math.min(2 * member.dataIntervalNanos, slowestRoundNanos);
    if (nowNanos - member.dataAtNanos >= CommonMemory.STALE_NANOS + graceNanos) {
      makeStale(member);
    }
  }

  void makeStale(Member member) {
    if (member.dataState == DataState.CURRENT) {
      show(member, DataState.STALE);
    }
  }

  private boolean mayClaim(NodeEntry row) {
    return row.area1().fits(Area.ONE) && row.area2().fits(Area.TWO) && !overlapsOwn(row);
  }

  private boolean overlapsOwn(NodeEntry row) {
    return own.inRing() && own.overlaps(row);
  }

  private void ignore(Member member) {
    if (member.dataState != DataState.IGNORED) {
      events.offer(Faults.badClaim(member.entry, overlapsOwn(member.entry)));
    }
    show(member, DataState.IGNORED);
  }

  private void show(Member member, DataState state) {
    member.dataState = state;
    memory.setRow(member.entry, state);
    if (state != DataState.CURRENT) {
      own.deviceLevel.dataLost(member.entry.node());
    }
  }
}
