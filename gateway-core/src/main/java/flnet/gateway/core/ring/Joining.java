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

  /**
   * This many tokens in a row to our number show that another device has it. The ring gives three
   * to our own earlier self before it drops it, and a few more if frames are lost or doubled.
   */
  static final int TOKENS_TO_A_TWIN = 8;

  /**
   * They must also go on for this long, since a ring with several tokens is slow to drop a node.
   */
  private static final long TWIN_NANOS = 1500 * MILLI;

  /** A node that is alone asks every 4.2 s, or after 7.2 s if it has waited in vain for a token. */
  private static final long STAY_OUT_NANOS = 10_000 * MILLI;

  private enum Phase {
    LISTENING(NodeState.LISTENING),
    TRIGGERED(NodeState.FORMING),
    COLLECTING(NodeState.FORMING),
    AWAITING_FIRST_TOKEN(NodeState.FORMING),
    WATCHING(NodeState.JOINING),
    ABOUT_TO_ASK(NodeState.JOINING),
    ASKED(NodeState.JOINING),
    STAYING_OUT(NodeState.TURN_TOO_LONG);

    private final NodeState state;

    Phase(NodeState state) {
      this.state = state;
    }
  }

  private final OwnNode own;
  private final Members members;
  private final TokenWatch tokens;
  private final RejoinDelay delay;
  private final TurnBudget budget;
  private final Sender sender;
  private final Counters counters;
  private final EventSink events;
  private Phase phase = Phase.LISTENING;
  private long enteredAtNanos;
  private long dueNanos;
  private long triggerAtNanos;
  private int roundStarts;
  private int tokensToOurNumber;
  private long firstToOurNumberNanos;

  Joining(
      OwnNode own,
      Members members,
      TokenWatch tokens,
      RejoinDelay delay,
      TurnBudget budget,
      Sender sender,
      Counters counters,
      EventSink events) {
    this.own = own;
    this.members = members;
    this.tokens = tokens;
    this.delay = delay;
    this.budget = budget;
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
    tokensToOurNumber = 0;
    enter(Phase.LISTENING, nowNanos, LISTEN_NANOS + own.node % 8 * SLOT_NANOS);
  }

  /**
   * Sends nothing for as long as this node's turn would not fit its watchdog, and for some seconds
   * more. It follows the ring meanwhile, and so finds out when the slow node has gone.
   */
  void stayOut(String why, long nowNanos) {
    own.set(Flag.WAITING_FOR_PEERS, false);
    own.set(Flag.TOKEN_WATCHDOG_ERROR, true);
    events.offer(Faults.turnTooLong(why));
    enter(Phase.STAYING_OUT, nowNanos, STAY_OUT_NANOS);
  }

  /** Begins or prolongs a {@link #stayOut} if the turn would not fit the ring as it is now. */
  void checkFit(long nowNanos) {
    if (budget.fits(false)) {
      return;
    }
    if (phase == Phase.STAYING_OUT) {
      dueNanos = nowNanos + STAY_OUT_NANOS;
    } else {
      stayOut(budget.explain(false), nowNanos);
    }
  }

  /** Whether the ring keeps giving the token to this node's number, though it has not asked. */
  boolean numberIsTaken(long nowNanos) {
    return tokensToOurNumber == TOKENS_TO_A_TWIN && nowNanos - firstToOurNumberNanos >= TWIN_NANOS;
  }

  /** Whether a token from this node is the first of a ring that this node helped to form. */
  boolean startsOurRing(int from) {
    return (phase == Phase.COLLECTING || phase == Phase.AWAITING_FIRST_TOKEN)
        && members.isListed(from);
  }

  /** Another node's token. True if it admits this node. */
  boolean token(int from, int to, long nowNanos) {
    boolean unasked = to == own.node && phase != Phase.ASKED;
    if (unasked) {
      firstToOurNumberNanos = tokensToOurNumber == 0 ? nowNanos : firstToOurNumberNanos;
      tokensToOurNumber = Math.min(tokensToOurNumber + 1, TOKENS_TO_A_TWIN);
    } else if (TokenWatch.isBetween(from, own.node, to)) {
      tokensToOurNumber = 0;
    }
    if (phase == Phase.STAYING_OUT) {
      return false;
    }
    // The rounds that are watched must all be rounds in which nobody has our number.
    if (phase.state != NodeState.JOINING || unasked) {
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
    if (phase == Phase.STAYING_OUT) {
      members.clear(nowNanos);
      tokens.clear();
      return;
    }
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
    if (phase != Phase.STAYING_OUT && !budget.fits(false)) {
      checkFit(nowNanos);
      return false;
    }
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
      case STAYING_OUT -> {
        members.clear(nowNanos);
        checkFit(nowNanos);
        if (budget.fits(false)) {
          listen(nowNanos);
        }
      }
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
    tokensToOurNumber = 0;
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
