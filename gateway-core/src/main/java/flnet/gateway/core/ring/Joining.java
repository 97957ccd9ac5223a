package flnet.gateway.core.ring;

import flnet.gateway.core.EventSink;
import flnet.gateway.core.NodeClock;
import flnet.gateway.core.ring.OwnNode.Flag;
import flnet.gateway.core.table.Counters;
import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.table.NodeState;
import flnet.gateway.core.wire.LogCounter;
import flnet.gateway.core.wire.Port;
import flnet.gateway.core.wire.TransactionCode;

/** The way into a ring: forming a new one, or joining one that runs. */
final class Joining {
  private static final long MILLI = NodeClock.NANOS_PER_MILLI;
  private static final long LISTEN_NANOS = 3000 * MILLI;
  private static final long COLLECT_NANOS = 1200 * MILLI;
  private static final long SLOT_NANOS = 4 * MILLI;
  private static final int WATCHED_ROUNDS = 3;

  /** A ring with no token for this long has stopped. */
  private static final long QUIET_NANOS = 1000 * MILLI;

  /** A fast ring goes round three times before a node has read our request from its other port. */
  private static final long ADMISSION_NANOS = 50 * MILLI;

  private enum Phase {
    LISTENING(NodeState.LISTENING),
    TRIGGERED(NodeState.FORMING),
    COLLECTING(NodeState.FORMING),
    AWAITING_FIRST_TOKEN(NodeState.FORMING),
    WATCHING(NodeState.JOINING),
    ABOUT_TO_ASK(NodeState.JOINING),
    ASKED(NodeState.JOINING);

    private final NodeState state;

    Phase(NodeState state) {
      this.state = state;
    }
  }

  private final OwnNode own;
  private final Members members;
  private final TokenWatch tokens;
  private final RejoinDelay delay;
  private final Sender sender;
  private final Counters counters;
  private final EventSink events;
  private Phase phase = Phase.LISTENING;
  private long enteredAtNanos;
  private long dueNanos;
  private long triggerAtNanos;
  private int roundStarts;

  Joining(
      OwnNode own,
      Members members,
      TokenWatch tokens,
      RejoinDelay delay,
      Sender sender,
      Counters counters,
      EventSink events) {
    this.own = own;
    this.members = members;
    this.tokens = tokens;
    this.delay = delay;
    this.sender = sender;
    this.counters = counters;
    this.events = events;
  }

  long dueNanos() {
    return dueNanos;
  }

  /** Starts over. */
  void listen(long nowNanos) {
    members.clear(nowNanos);
    tokens.clear();
    enter(Phase.LISTENING, nowNanos, LISTEN_NANOS + own.node % 8 * SLOT_NANOS);
  }

  /** Whether a token from this node is the first of a ring that this node helped to form. */
  boolean startsOurRing(int from) {
    return (phase == Phase.COLLECTING || phase == Phase.AWAITING_FIRST_TOKEN)
        && members.isListed(from);
  }

  /** Another node's token. True if it admits this node. */
  boolean token(int from, int to, long nowNanos) {
    if (phase.state != NodeState.JOINING) {
      own.set(Flag.WAITING_FOR_PEERS, false);
      enter(Phase.WATCHING, nowNanos, LISTEN_NANOS);
    }
    roundStarts += to <= from ? 1 : 0;
    if (phase == Phase.WATCHING && roundStarts > WATCHED_ROUNDS && delay.mayAsk(nowNanos)) {
      enter(Phase.ABOUT_TO_ASK, nowNanos, own.node * SLOT_NANOS);
    } else if (phase == Phase.ASKED && to == own.node) {
      return true;
    } else if (phase == Phase.ASKED) {
      dueNanos = nowNanos + LISTEN_NANOS;
      if (roundStarts > WATCHED_ROUNDS && nowNanos - enteredAtNanos >= ADMISSION_NANOS) {
        enter(Phase.WATCHING, nowNanos, LISTEN_NANOS);
      }
    }
    return false;
  }

  /** Any trigger sets the timing of all who hear it, even after their own (V2-007, V2-008). */
  void trigger(long nowNanos) {
    if (nowNanos < delay.formFromNanos()
        || (phase.state == NodeState.JOINING && !isQuiet(nowNanos))) {
      return;
    }
    if (phase != Phase.TRIGGERED && phase != Phase.COLLECTING) {
      members.clear(nowNanos);
      tokens.clear();
    }
    triggerAtNanos = nowNanos;
    enter(Phase.TRIGGERED, nowNanos, own.node * SLOT_NANOS);
  }

  /** Does what is due. True if this node is to start the token of a new ring. */
  boolean advance(long nowNanos) {
    switch (phase) {
      case LISTENING -> {
        if (nowNanos < delay.formFromNanos()) {
          dueNanos = delay.formFromNanos();
        } else {
          announce(TransactionCode.TRIGGER);
          trigger(nowNanos);
        }
      }
      case TRIGGERED -> {
        ask();
        enter(Phase.COLLECTING, nowNanos, triggerAtNanos + COLLECT_NANOS - nowNanos);
      }
      case COLLECTING -> {
        return finishCollecting(nowNanos);
      }
      case WATCHING -> finishWatching(nowNanos);
      case ABOUT_TO_ASK -> {
        ask();
        enter(Phase.ASKED, nowNanos, LISTEN_NANOS);
      }
      case AWAITING_FIRST_TOKEN, ASKED -> listen(nowNanos);
    }
    return false;
  }

  private boolean finishCollecting(long nowNanos) {
    own.set(Flag.WAITING_FOR_PEERS, members.isEmpty());
    if (members.isEmpty()) {
      counters.increment(LogCounter.WAITS_FOR_PEERS);
      listen(nowNanos);
      return false;
    }
    enter(Phase.AWAITING_FIRST_TOKEN, nowNanos, LISTEN_NANOS);
    return members.after(0) == own.node;
  }

  /** A slow ring does not get three rounds, but no node may go unseen, so it gets one. */
  private void finishWatching(long nowNanos) {
    if (isQuiet(nowNanos)) {
      long lastTokenNanos = tokens.passedAtNanos();
      listen(nowNanos);
      dueNanos -= nowNanos - lastTokenNanos;
    } else if (roundStarts > 1 && delay.mayAsk(nowNanos)) {
      enter(Phase.ABOUT_TO_ASK, nowNanos, own.node * SLOT_NANOS);
    } else {
      dueNanos = nowNanos + QUIET_NANOS;
    }
  }

  /** Whoever asks later gives way, and for good: the other node may only be switched off. */
  private void ask() {
    for (NodeEntry other : members.listedRows()) {
      if (own.overlaps(other)) {
        events.offer(Faults.overlap(own.entry(), other));
        own.set(Flag.ADDRESS_OVERLAP, true);
      }
    }
    announce(TransactionCode.PARTICIPATION_REQUEST);
  }

  private void announce(int code) {
    sender.send(Port.JOIN, sender.frames.announcement(code, own.entry().identity()));
  }

  private boolean isQuiet(long nowNanos) {
    return nowNanos - tokens.passedAtNanos() >= QUIET_NANOS;
  }

  private void enter(Phase next, long nowNanos, long waitNanos) {
    phase = next;
    enteredAtNanos = nowNanos;
    dueNanos = nowNanos + waitNanos;
    roundStarts = 0;
    own.setState(next.state);
  }
}
