package flnet.gateway.core.ring;

import flnet.gateway.core.EventSink;
import flnet.gateway.core.FlnetException.Reason;
import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.NodeClock;
import flnet.gateway.core.message.MessageLayer;
import flnet.gateway.core.ring.OwnNode.Flag;
import flnet.gateway.core.table.Counters;
import flnet.gateway.core.table.NodeState;
import flnet.gateway.core.wire.LogCounter;
import flnet.gateway.core.wire.ParameterChange;

/** The rules of a node that takes part: when it joins, takes a turn, reissues, and leaves. */
final class Participation {
  private final OwnNode own;
  private final Members members;
  private final TokenWatch tokens;
  private final Joining joining;
  private final Turn turn;
  private final RefreshCycle cycle;
  private final MessageLayer messages;
  private final Counters counters;
  private final EventSink events;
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
}
