package flnet.gateway.core.ring;

import flnet.gateway.core.EventSink;
import flnet.gateway.core.FlnetException.Reason;
import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.NodeClock;
import flnet.gateway.core.message.MessageLayer;
import flnet.gateway.core.ring.OwnNode.Flag;
import flnet.gateway.core.table.Counters;
import flnet.gateway.core.table.NodeState;
import flnet.gateway.core.wire.Frame;
import flnet.gateway.core.wire.LogCounter;
import flnet.gateway.core.wire.ParameterChange;
import flnet.gateway.core.wire.TransactionCode;

/** The rules of a node that takes part: when it joins, takes a turn, reissues, and leaves. */
final class Participation {
  /** Longer than the 4.2 s between the triggers of a node that is alone. */
  private static final long MODE_0_GONE_NANOS = 10_000 * NodeClock.NANOS_PER_MILLI;

  /** A member gives up its number after this many tokens from its double within three seconds. */
  private static final int DOUBLE_TOKENS = 3;

  private static final long DOUBLE_NANOS = 3000 * NodeClock.NANOS_PER_MILLI;

  private final OwnNode own;
  private final Members members;
  private final TokenWatch tokens;
  private final Joining joining;
  private final Turn turn;
  private final RefreshCycle cycle;
  private final MessageLayer messages;
  private final Counters counters;
  private final EventSink events;
  private long listenAgainAtNanos;
  private long doubleHeardAtNanos;
  private int doubleTokens;
  private int unconfirmedTurns;

  Participation(
      OwnNode own,
      Members members,
      TokenWatch tokens,
      Joining joining,
      Turn turn,
      RefreshCycle cycle,
      MessageLayer messages,
      Counters counters,
      EventSink events) {
    this.own = own;
    this.members = members;
    this.tokens = tokens;
    this.joining = joining;
    this.turn = turn;
    this.cycle = cycle;
    this.messages = messages;
    this.counters = counters;
    this.events = events;
  }

  void start(long nowNanos) {
    if (own.has(Flag.DUPLICATE_NODE_NUMBER)) {
      own.setState(NodeState.DUPLICATE_NODE_NUMBER);
    } else {
      own.set(Flag.TOKEN_MODE_MISMATCH, false);
      joining.listen(nowNanos);
    }
  }

  boolean holdsToken() {
    return turn.isUnderWay();
  }

  /** Screens a frame for our own number and for token mode 0. True if the node may act on it. */
  boolean admits(Frame frame, long nowNanos) {
    if (own.state() == NodeState.DUPLICATE_NODE_NUMBER) {
      return false;
    }
    if (frame.sender() == own.node) {
      heardOwnNumber(frame, nowNanos);
      return false;
    }
    if (frame.tokenMode() == 1) {
      // Time alone does not end the silence (JEM 1480, V2-014): it takes a node in our own mode.
      if (own.state() == NodeState.TOKEN_MODE_MISMATCH && nowNanos >= listenAgainAtNanos) {
        start(nowNanos);
      }
      return own.state() != NodeState.TOKEN_MODE_MISMATCH;
    }
    if (own.inRing()) {
      return frame.code() == TransactionCode.PARTICIPATION_REQUEST;
    }
    listenAgainAtNanos = nowNanos + MODE_0_GONE_NANOS;
    if (own.state() != NodeState.TOKEN_MODE_MISMATCH) {
      own.set(Flag.TOKEN_MODE_MISMATCH, true);
      withdraw(NodeState.TOKEN_MODE_MISMATCH, "", nowNanos);
      events.offer(Faults.tokenMode(frame.sender()));
    }
    return false;
  }

  void trigger(long nowNanos) {
    if (!own.inRing()) {
      joining.trigger(nowNanos);
    }
  }

  /** Comes before the sender is noted as a member. */
  void turnHeard(int from, long nowNanos) {
    if (!own.inRing()) {
      if (joining.startsOurRing(from)) {
        tokens.startedBy(from, nowNanos);
        join();
      }
    } else if (from == turn.successor() && !turn.isUnderWay() && !turn.isOverdue(nowNanos)) {
      // So soon, it can only be acting on our token: the ring heard that turn.
      confirmWrites();
    }
  }

  /** Another node's token, after the table has taken it. */
  void token(int from, int to, int rival, long arrivalNanos, long nowNanos) {
    if (!own.inRing()) {
      if (!joining.token(from, to, nowNanos)) {
        return;
      }
      join();
    }
    if (turn.isUnderWay() && turn.isOverdue(nowNanos)) {
      overrun();
    }
    if (tokens.ownMissedTurns() >= Members.MAX_MISSED_TURNS) {
      return;
    }
    // Of two tokens, the one with the lower destination survives (JEM 1480, V2-026).
    if (turn.isUnderWay()) {
      counters.increment(LogCounter.DUPLICATE_TOKENS);
      if (to < own.node) {
        counters.increment(LogCounter.TOKENS_DISCARDED);
        turn.abandon();
      }
    } else if (to == own.node) {
      counters.increment(LogCounter.TOKENS_RECEIVED);
      counters.add(LogCounter.DUPLICATE_TOKENS, rival == 0 ? 0 : 1);
      if (rival != 0 && rival < own.node) {
        counters.increment(LogCounter.TOKENS_DISCARDED);
      } else {
        takeTurn(arrivalNanos, nowNanos);
      }
    }
  }

  /** Leaves if the others must have dropped this node by now, or if there are none. */
  void checkMembership(long nowNanos) {
    if (!own.inRing()) {
      return;
    }
    if (tokens.ownMissedTurns() >= Members.MAX_MISSED_TURNS) {
      counters.increment(LogCounter.SKIP_DEPARTURES);
      rejoin("three of its turns in a row were missed or passed over", nowNanos);
    } else if (members.isEmpty()) {
      counters.increment(LogCounter.SELF_DEPARTURES);
      rejoin("no other node answers; check the cable and the other nodes", nowNanos);
    }
  }

  void changeAreas(ParameterChange change, long nowNanos) {
    counters.increment(LogCounter.SELF_DEPARTURES);
    withdraw(NodeState.LISTENING, "another node gave it new areas", nowNanos);
    own.change(change);
    start(nowNanos);
  }

  /** Every frame that came before {@code drainedNanos} has been seen, so silence is real. */
  void advance(long drainedNanos, long nowNanos) {
    if (!turn.isUnderWay() && drainedNanos >= deadlineNanos(drainedNanos)) {
      if (own.inRing()) {
        reissue(nowNanos);
      } else if (joining.advance(nowNanos)) {
        join();
        turn.begin(nowNanos, nowNanos);
      }
    }
    Turn.Outcome outcome = turn.isUnderWay() ? turn.advance() : Turn.Outcome.UNDER_WAY;
    if (outcome == Turn.Outcome.TOKEN_SENT) {
      tokens.sent(turn.successor(), turn.sentAtNanos());
    } else if (outcome == Turn.Outcome.OVERRUN) {
      overrun();
      tokens.held(nowNanos);
      checkMembership(nowNanos);
    }
  }

  long deadlineNanos(long nowNanos) {
    return switch (own.state()) {
      case IN_RING -> turn.isUnderWay() ? turn.dueNanos() : tokens.reissueAtNanos(nowNanos);
      case LISTENING, FORMING, JOINING -> joining.dueNanos();
      case OFFLINE, TOKEN_MODE_MISMATCH, DUPLICATE_NODE_NUMBER, MONITORING -> NodeClock.NEVER;
    };
  }

  /** Falls silent, and fails whatever waits for the ring. */
  void withdraw(NodeState next, String why, long nowNanos) {
    boolean wasInRing = own.inRing();
    own.setState(next);
    turn.abandon();
    tokens.clear();
    cycle.clear();
    if (wasInRing) {
      own.renewSequenceVersion();
      own.outputs.failAll(Reason.NOT_IN_RING, "This node left the ring");
      messages.left(nowNanos);
      events.offer(new NetworkEvent.Left("Left the ring: " + why));
    }
    members.clear(nowNanos);
  }

  private void takeTurn(long arrivalNanos, long nowNanos) {
    // A ring that did not hear this node would have dropped it by now.
    if (own.outputs.awaitsConfirmation() && ++unconfirmedTurns > Members.MAX_MISSED_TURNS) {
      confirmWrites();
    }
    turn.begin(arrivalNanos, nowNanos);
  }

  private void confirmWrites() {
    unconfirmedTurns = 0;
    if (own.outputs.awaitsConfirmation()) {
      own.confirmWrites();
    }
  }

  private void reissue(long nowNanos) {
    tokens.skipSilent(own.node, nowNanos);
    checkMembership(nowNanos);
    if (own.inRing()) {
      counters.increment(LogCounter.TOKENS_REISSUED);
      turn.begin(nowNanos, nowNanos);
    }
  }

  private void overrun() {
    turn.abandon();
    tokens.missOwnTurn();
    counters.increment(LogCounter.TOKEN_HOLD_TIMEOUTS);
    own.set(Flag.TOKEN_WATCHDOG_ERROR, true);
    events.offer(Faults.watchdog(own.settings.tokenWatchdogMillis()));
  }

  private void join() {
    counters.increment(LogCounter.JOINS);
    tokens.clearOwnMissedTurns();
    unconfirmedTurns = 0;
    own.set(Flag.WAITING_FOR_PEERS, false);
    own.setState(NodeState.IN_RING);
    messages.joined(own.sequenceVersion());
    events.offer(new NetworkEvent.Joined("Joined the ring as node " + own.node));
    members.announceAll();
  }

  private void rejoin(String why, long nowNanos) {
    withdraw(NodeState.LISTENING, why, nowNanos);
    joining.listen(nowNanos);
  }

  /** The silence is for good: were the other device switched off, its number would still be its. */
  private void heardOwnNumber(Frame frame, long nowNanos) {
    if (own.inRing()) {
      // The newcomer has to give way. One that sends tokens has not, so we do.
      if (frame.code() != TransactionCode.TOKEN) {
        return;
      }
      doubleTokens = nowNanos - doubleHeardAtNanos < DOUBLE_NANOS ? doubleTokens + 1 : 1;
      doubleHeardAtNanos = nowNanos;
      if (doubleTokens < DOUBLE_TOKENS) {
        return;
      }
      counters.increment(LogCounter.SELF_DEPARTURES);
    }
    own.set(Flag.DUPLICATE_NODE_NUMBER, true);
    own.set(Flag.WAITING_FOR_PEERS, false);
    withdraw(NodeState.DUPLICATE_NODE_NUMBER, "another device uses its number", nowNanos);
    events.offer(Faults.duplicateNumber(own.node));
  }
}
