package flnet.gateway.core.ring;

import flnet.gateway.core.NodeClock;
import flnet.gateway.core.message.MessageLayer;
import flnet.gateway.core.table.Counters;
import flnet.gateway.core.wire.CyclicSet;
import flnet.gateway.core.wire.Frame;
import flnet.gateway.core.wire.LogCounter;

/** Collects each node's cyclic frames, and applies them at its token: all of them, or none. */
final class CyclicReceiver {
  private static final long MIN_GAP_NANOS = 10 * NodeClock.NANOS_PER_MILLI;

  private final CyclicSet set = new CyclicSet();
  private final Members members;
  private final MessageLayer messages;
  private final Counters counters;
  private final long maxGapNanos;
  private long fragmentAtNanos;

  /** Whether two fragments of this turn came so far apart that a round may have passed between. */
  private boolean slow;

  /**
   * Makes a receiver. A round can pass unseen only if this node's token watchdog runs out in it, so
   * {@code watchdogNanos} decides how long a gap between fragments is suspect.
   */
  CyclicReceiver(Members members, MessageLayer messages, Counters counters, long watchdogNanos) {
    this.members = members;
    this.messages = messages;
    this.counters = counters;
    maxGapNanos = Math.max(MIN_GAP_NANOS, watchdogNanos * 9 / 10);
  }

  /** Whether fragments from the given node are waiting for that node's token. */
  boolean hasFragmentsOf(int node) {
    return set.sender() == node;
  }

  void add(Frame fragment, long arrivalNanos) {
    counters.increment(LogCounter.CYCLIC_FRAMES_RECEIVED);
    // After a long gap, a first fragment is a new turn and not a repeated one.
    if (!continuesSet(fragment.sender(), arrivalNanos)
        || (isLate(arrivalNanos) && fragment.fragmentNumber() == 1)) {
      abandon();
    }
    slow = set.sender() != 0 && (slow || isLate(arrivalNanos));
    fragmentAtNanos = arrivalNanos;
    set.add(fragment);
  }

  /** Ends a member's turn at its token, and applies its fragments if they make a whole set. */
  void finish(Member member, Frame token, long arrivalNanos, long nowNanos) {
    int node = member.entry.node();
    member.dataOverdue = true;
    if (!hasFragmentsOf(node) && member.habits.bareTokenTellsState()) {
      members.updateState(member, token);
    }
    if (!continuesSet(node, arrivalNanos) || set.fault() != null || member.habits.isTooSlow(slow)) {
      abandon();
      return;
    }
    member.habits.sawFullTurn(set.header(), token);
    if (member.habits.mayMixTurns(set)) {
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

  /**
   * Whether a fragment or token can belong to the turn that is being collected. It must have the
   * same sender, and no turn lasts longer than that sender's token watchdog.
   */
  private boolean continuesSet(int sender, long arrivalNanos) {
    return set.sender() == sender
        && (!isLate(arrivalNanos)
            || arrivalNanos - fragmentAtNanos <= members.watchdogNanos(sender));
  }

  private boolean isLate(long arrivalNanos) {
    return arrivalNanos - fragmentAtNanos > maxGapNanos;
  }

  private void count(LogCounter fault) {
    counters.increment(LogCounter.CYCLIC_ERRORS);
    counters.increment(fault);
  }
}
