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

/** Takes this node into a ring, by forming a new one or by joining one that is running. */
final class Joining {
  private static final long MILLI = NodeClock.NANOS_PER_MILLI;
  private static final long LISTEN_NANOS = 3000 * MILLI;
  private static final long COLLECT_NANOS = 1200 * MILLI;
  private static final long SLOT_NANOS = 4 * MILLI;
  private static final int WATCHED_ROUNDS = 3;

  /** A ring with no token for this long has stopped. */
  private static final long QUIET_NANOS = 1000 * MILLI;

  /**
   * The least time to wait for the token after a participation request. A fast ring can go round
   * three times before its nodes have read the request, which arrives on another port.
   */
  private static final long ADMISSION_NANOS = 50 * MILLI;

  /**
   * This many tokens in a row to our number show that another device has it. The ring gives three
   * to our own earlier self before it drops it, and a few more if frames are lost or doubled.
   */
  static final int TOKENS_TO_A_TWIN = 8;

  /**
   * Tokens to this node's number must also keep coming for this long to show that another device
   * has it, since a ring with several tokens is slow to drop a node.
   */
  private static final long TWIN_NANOS = 1500 * MILLI;

  /**
   * How long this node stays out after it last found that its turn does not fit. The node that
   * caused it, if alone, is heard only every 4.2 s, or after 7.2 s if it has waited for a token.
   */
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

  /** Forgets the members and the token, and begins to join again by listening for 3 s. */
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

  /**
   * Whether the ring keeps giving the token to this node's number, though this node has not asked.
   */
  boolean numberIsTaken(long nowNanos) {
    return tokensToOurNumber == TOKENS_TO_A_TWIN && nowNanos - firstToOurNumberNanos >= TWIN_NANOS;
  }

  /** Whether a turn of node {@code from} starts a ring that this node helped to form. */
  boolean startsOurRing(int from) {
    return (phase == Phase.COLLECTING || phase == Phase.AWAITING_FIRST_TOKEN)
        && members.isListed(from);
  }

  /** Takes another node's token, and returns true if that token admits this node to the ring. */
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

  /**
   * Takes a trigger, which starts the forming of a ring. Every node times its participation request
   * from the latest trigger, even if it has sent one itself (V2-007, V2-008).
   */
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

  /** Takes the step that is due, and returns true if this node is to start a new ring's token. */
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
    own.deviceLevel.formingEnded(members.isEmpty(), nowNanos);
    if (members.isEmpty()) {
      counters.increment(LogCounter.WAITS_FOR_PEERS);

      listen(nowNanos);
      return false;
    }
    enter(Phase.AWAITING_FIRST_TOKEN, nowNanos, LISTEN_NANOS);
    return members.after(0) == own.node;
  }

  /**
   * Decides what follows when the time for watching is up. On a ring too slow for three rounds in
   * that time, this node asks after one whole round, which shows it every member.
   */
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

  /**
   * Sends the participation request. If this node's areas overlap a listed node's, it first gives
   * them up, as the later of the two. It does not take them back when the other node goes, since
   * that one may only be switched off.
   */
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
