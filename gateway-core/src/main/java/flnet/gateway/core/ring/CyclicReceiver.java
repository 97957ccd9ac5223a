package flnet.gateway.core.ring;

import flnet.gateway.core.NodeClock;
import flnet.gateway.core.message.MessageLayer;
import flnet.gateway.core.table.Counters;
import flnet.gateway.core.wire.CyclicSet;
import flnet.gateway.core.wire.Frame;
import flnet.gateway.core.wire.LogCounter;

/** Collects each node's cyclic frames, and applies them at its token: all of them, or none. */
final class CyclicReceiver {
  /** After this many mixed sets and no other kind, a sender is taken to number its fragments. */
  private static final int MIXED_SETS_TO_TRUST = 3;

  private static final long MIN_GAP_NANOS = 10 * NodeClock.NANOS_PER_MILLI;

  private final CyclicSet set = new CyclicSet();
  private final Members members;
  private final MessageLayer messages;
  private final Counters counters;
  private final long maxGapNanos;
  private long fragmentAtNanos;

  /** A round can pass unseen only if this node's watchdog runs out in it. */
  CyclicReceiver(Members members, MessageLayer messages, Counters counters, long watchdogNanos) {
    this.members = members;
    this.messages = messages;
    this.counters = counters;
    maxGapNanos = Math.max(MIN_GAP_NANOS, watchdogNanos * 9 / 10);
  }

  /** Whether fragments of this node are waiting for its token. */
  boolean hasFragmentsOf(int node) {
    return set.sender() == node;
  }

  void add(Frame fragment, long arrivalNanos) {
    counters.increment(LogCounter.CYCLIC_FRAMES_RECEIVED);
    if (!continuesSet(fragment.sender(), arrivalNanos)) {
      abandon();
    }
    fragmentAtNanos = arrivalNanos;
    set.add(fragment);
  }

  /** The member's token has come. */
  void finish(Member member, long arrivalNanos, long nowNanos) {
    member.dataOverdue = true;
    if (!continuesSet(member.entry.node(), arrivalNanos) || set.fault() != null) {
      abandon();
      return;
    }
    if (mayMixTwoTurns(member)) {
      count(LogCounter.CYCLIC_FRAGMENT_NUMBER_ERRORS);
    } else if (messages.takeAcks(set, nowNanos)) {
      members.update(member, set, arrivalNanos);
    } else {
      counters.increment(LogCounter.CYCLIC_ERRORS);
    }
    set.clear();
  }

  /** Drops the fragments of a turn that did not end with its token. */
  void abandon() {
    LogCounter fault = set.sender() == 0 ? null : set.fault();
    if (fault != null) {
      count(fault);
    }
    set.clear();
  }

  private boolean continuesSet(int sender, long arrivalNanos) {
    return set.sender() == sender && arrivalNanos - fragmentAtNanos <= maxGapNanos;
  }

  /**
   * SEQ is free in cyclic frames. Where a sender keeps it for a turn, a change gives a tear away.
   */
  private boolean mayMixTwoTurns(Member member) {
    if (set.hasOneSequence()) {
      member.keepsSequence |= set.header().fragmentCount() > 1;
      return false;
    }
    member.mixedSets = Math.min(member.mixedSets + 1, MIXED_SETS_TO_TRUST);
    return member.keepsSequence || member.mixedSets < MIXED_SETS_TO_TRUST;
  }

  private void count(LogCounter fault) {
    counters.increment(LogCounter.CYCLIC_ERRORS);
    counters.increment(fault);
  }
}
