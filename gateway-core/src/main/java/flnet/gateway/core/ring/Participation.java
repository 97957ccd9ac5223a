package flnet.gateway.core.ring;

import flnet.gateway.core.EventSink;
import flnet.gateway.core.FlnetException.Reason;
import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.NodeClock;
import flnet.gateway.core.message.MessageLayer;
import flnet.gateway.core.ring.OwnNode.Flag;
import flnet.gateway.core.ring.RejoinDelay.Cause;
import flnet.gateway.core.table.Counters;
import flnet.gateway.core.table.NodeState;
import flnet.gateway.core.wire.Frame;
import flnet.gateway.core.wire.LogCounter;
import flnet.gateway.core.wire.ParameterChange;
import flnet.gateway.core.wire.TransactionCode;

/** The rules of a node that takes part: when it joins, takes a turn, reissues, and leaves. */
final class Participation {
  private final OwnNode own;
  private final Members members;
  private final TokenWatch tokens;
  private final Joining joining;
  private final RejoinDelay delay;
  private final Turn turn;
  private final RefreshCycle cycle;
  private final MessageLayer messages;
  private final Counters counters;
  private final EventSink events;
  private final TurnBudget budget;
  private final TwinProbe probe;
  private final Confirmation confirmation;

  /** Whether the turn under way was held back to see if a twin takes it; see {@link TwinProbe}. */
  private boolean probing;

  /** Whether a twin seems to have taken this node's last turn. */
  private boolean displaced;

  /** Whether this node has overrun its watchdog since it last passed the token on. */
  private boolean overran;

  /** When the node was stopped as a member, as by the loss of its address; NEVER if it was not. */
  private long unpluggedAtNanos = NodeClock.NEVER;

  Participation(
      OwnNode own,
      Members members,
      TokenWatch tokens,
      Joining joining,
      RejoinDelay delay,
      Turn turn,
      TurnBudget budget,
      TwinProbe probe,
      RefreshCycle cycle,
      MessageLayer messages,
      Counters counters,
      EventSink events) {
    this.own = own;
    this.members = members;
    this.tokens = tokens;
    this.joining = joining;
    this.delay = delay;
    this.turn = turn;
    this.cycle = cycle;
    this.messages = messages;
    this.counters = counters;
    this.events = events;
    this.budget = budget;
    this.probe = probe;
    confirmation = new Confirmation(own, messages);
  }

  void start(long nowNanos) {
    if (unpluggedAtNanos != NodeClock.NEVER) {
      delay.dropped(Cause.CUT_OFF, unpluggedAtNanos);
      unpluggedAtNanos = NodeClock.NEVER;
    }
    if (own.has(Flag.DUPLICATE_NODE_NUMBER)) {
      own.setState(NodeState.DUPLICATE_NODE_NUMBER);
    } else {
      own.set(Flag.TOKEN_MODE_MISMATCH, false);
      joining.listen(nowNanos);
    }
  }

  /** Goes offline. If the node is started again, this counts as a drop from the ring. */
  void stop(String why, long nowNanos) {
    unpluggedAtNanos = own.inRing() ? nowNanos : unpluggedAtNanos;
    withdraw(NodeState.OFFLINE, why, nowNanos);
  }

  boolean holdsToken() {
    return turn.isUnderWay();
  }

  void trigger(long nowNanos) {
    if (!own.inRing()) {
      joining.trigger(nowNanos);
    }
  }

  /** Takes any frame of another node's turn, before the sender is noted as a member. */
  void turnHeard(Frame frame, long nowNanos) {
    int from = frame.sender();
    if (!own.inRing()) {
      if (joining.startsOurRing(from)) {
        tokens.startedBy(from, nowNanos);
        join(nowNanos);
      }
    } else if (turn.isUnderWay() && turn.mayBeOverdue(nowNanos)) {
      // A paused virtual machine stamps its frames only when it wakes, so a token can be older than
      // its receive time. Another node's frame behind it shows that the ring has gone on.
      overrun(nowNanos);
    } else if (confirmation.isOpen()) {
      boolean start = frame.code() == TransactionCode.TOKEN || frame.fragmentNumber() == 1;
      confirmation.heard(from, start && !turn.mayBeOverdue(nowNanos));
    } else if (from != tokens.holder() && isSuccessorOutOfTurn(frame, nowNanos)) {
      successorWentAhead(nowNanos);
    }
  }

  /**
   * Takes another node's token, after the node table has noted it.
   *
   * @param rival the holder of a second token that is going round, or 0
   */
  void token(int from, int to, int rival, long nowNanos) {
    if (!own.inRing()) {
      if (!joining.token(from, to, nowNanos)) {
        if (to == own.node && joining.numberIsTaken(nowNanos)) {
          giveUpNumber(Faults.hiddenDuplicate(own.node), nowNanos);
        }
        return;
      }
      join(nowNanos);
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
        takeTurn(nowNanos);
      }
    }
  }

  /** Leaves the ring if the others must have dropped this node by now, or if no others are left. */
  void checkMembership(long nowNanos) {
    if (!own.inRing()) {
      return;
    }
    if (tokens.ownMissedTurns() >= Members.MAX_MISSED_TURNS) {
      counters.increment(LogCounter.SKIP_DEPARTURES);
      rejoin(
          displaced
              ? "another device seems to answer the token in its place"
              : "three of its turns in a row were missed or passed over",
          overran ? Cause.OVERRUN : Cause.PASSED_OVER,
          nowNanos);
    } else if (members.isEmpty()) {
      counters.increment(LogCounter.SELF_DEPARTURES);
      rejoin("no other node answers; check the cable and the other nodes", Cause.CUT_OFF, nowNanos);
    }
  }

  /** Leaves, or stays out, if this node's turn would not fit the ring as it is now. */
  void checkFit(long nowNanos) {
    switch (own.state()) {
      case IN_RING -> {
        if (!budget.fits(false)) {
          String why = budget.explain(false);
          counters.increment(LogCounter.SELF_DEPARTURES);
          withdraw(NodeState.TURN_TOO_LONG, "its turn no longer fits its token watchdog", nowNanos);
          joining.stayOut(why, nowNanos);
          delay.dropped(Cause.OVERRUN, nowNanos);
        }
      }
      case LISTENING, FORMING, JOINING, TURN_TOO_LONG -> joining.checkFit(nowNanos);
      case OFFLINE, TOKEN_MODE_MISMATCH, DUPLICATE_NODE_NUMBER, MONITORING -> {}
    }
  }

  /**
   * Falls silent because another device has this node's number. The silence lasts until a restart:
   * a device that is switched off for a while must find its number free again.
   */
  void giveUpNumber(NetworkEvent.Fault fault, long nowNanos) {
    own.set(Flag.DUPLICATE_NODE_NUMBER, true);
    own.set(Flag.WAITING_FOR_PEERS, false);
    withdraw(NodeState.DUPLICATE_NODE_NUMBER, "another device uses its number", nowNanos);
    events.offer(fault);
  }

  /** Leaves the ring and joins it again, as a tool has asked. */
  void reset(long nowNanos) {
    counters.increment(LogCounter.SELF_DEPARTURES);
    withdraw(NodeState.LISTENING, "a tool has reset it", nowNanos);
    start(nowNanos);
  }

  void changeAreas(ParameterChange change, long nowNanos) {
    counters.increment(LogCounter.SELF_DEPARTURES);
    withdraw(NodeState.LISTENING, "another node gave it new areas", nowNanos);
    own.change(change);
    start(nowNanos);
  }

  /**
   * Takes the step that is due in joining, reissuing or the turn. Every frame that came before
   * {@code drainedNanos} has been read, so a silence up to then is the ring's and not a pause of
   * this process.
   */
  void advance(long drainedNanos, long nowNanos) {
    if (!turn.isUnderWay() && drainedNanos >= deadlineNanos(drainedNanos)) {
      if (own.inRing()) {
        reissue(nowNanos);
      } else if (joining.advance(nowNanos)) {
        join(nowNanos);
        issueToken(nowNanos);
        probeIfDue();
      }
    }
    Turn.Outcome outcome = turn.isUnderWay() ? turn.advance() : Turn.Outcome.UNDER_WAY;
    if (outcome == Turn.Outcome.TOKEN_SENT) {
      overran = false;
      displaced = false;
      endProbe(false, nowNanos);
      confirmation.tokenSent(turn.successor());
      tokens.sent(turn.successor(), turn.sentAtNanos());
    } else if (outcome == Turn.Outcome.OVERRUN) {
      overrun(nowNanos);
      tokens.held(nowNanos);
      checkMembership(nowNanos);
    }
  }

  long deadlineNanos(long nowNanos) {
    return switch (own.state()) {
      case IN_RING -> turn.isUnderWay() ? turn.dueNanos() : tokens.reissueAtNanos(nowNanos);
      case LISTENING, FORMING, JOINING, TURN_TOO_LONG -> joining.dueNanos();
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
      probe.left();
      own.renewSequenceVersion();
      own.outputs.failAll(Reason.NOT_IN_RING, "This node left the ring");
      messages.left(nowNanos);
      events.offer(new NetworkEvent.Left("Left the ring: " + why));
    }
    members.clear(nowNanos);
  }

  private void takeTurn(long nowNanos) {
    confirmation.turnBegins(true, tokens.isSettled());
    turn.begin(nowNanos);
    probeIfDue();
  }

  private void issueToken(long nowNanos) {
    confirmation.turnBegins(false, false);
    turn.issue(nowNanos);
    probing = false;
  }

  private void probeIfDue() {
    probing = probe.isDue();
    if (probing) {
      turn.delay(probe.begin(budget.spareNanos(false)));
    }
  }

  private void endProbe(boolean foundTwin, long nowNanos) {
    if (probing) {
      probing = false;
      probe.end(foundTwin, nowNanos);
    }
  }

  /** Whether the next node takes a turn that this node did not give it, and is not reissuing. */
  private boolean isSuccessorOutOfTurn(Frame frame, long nowNanos) {
    boolean handsOver = frame.code() == TransactionCode.TOKEN && frame.destination() == own.node;
    return frame.sender() == members.after(own.node)
        && !handsOver
        && (turn.isUnderWay() || !tokens.holderTimedOut(nowNanos));
  }

  /**
   * Notes that the next node took a turn which this node had not given it. During a probe, that
   * shows a twin, and counts as a missed turn; after three, this node leaves and sees who gets the
   * token. At other times it is only a sign of a twin.
   */
  private void successorWentAhead(long nowNanos) {
    if (probing && turn.isUnderWay()) {
      endProbe(true, nowNanos);
      displaced = true;
      turn.abandon();
      tokens.missOwnTurn();
    } else if (!displaced) {
      probe.noteSigns(1, nowNanos);
    }
  }

  private void reissue(long nowNanos) {
    tokens.skipSilent(own.node, nowNanos);
    checkMembership(nowNanos);
    if (own.inRing()) {
      counters.increment(LogCounter.TOKENS_REISSUED);
      issueToken(nowNanos);
    }
  }

  private void overrun(long nowNanos) {
    turn.giveUp(nowNanos);
    overran = true;
    endProbe(false, nowNanos);
    tokens.missOwnTurn();
    counters.increment(LogCounter.TOKEN_HOLD_TIMEOUTS);
    own.set(Flag.TOKEN_WATCHDOG_ERROR, true);
    events.offer(Faults.watchdog(own.settings.tokenWatchdogMillis()));
  }

  private void join(long nowNanos) {
    counters.increment(LogCounter.JOINS);
    tokens.clearOwnMissedTurns();
    displaced = false;
    overran = false;
    delay.joined(nowNanos);
    own.set(Flag.WAITING_FOR_PEERS, false);
    own.setState(NodeState.IN_RING);
    messages.joined(own.sequenceVersion());
    events.offer(new NetworkEvent.Joined("Joined the ring as node " + own.node));
    members.announceAll();
  }

  private void rejoin(String why, Cause cause, long nowNanos) {
    withdraw(NodeState.LISTENING, why, nowNanos);
    delay.dropped(cause, nowNanos);
    joining.listen(nowNanos);
  }
}
