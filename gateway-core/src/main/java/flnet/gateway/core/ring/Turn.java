package flnet.gateway.core.ring;

import flnet.gateway.core.NodeClock;
import flnet.gateway.core.message.MessageLayer;
import flnet.gateway.core.table.Counters;
import flnet.gateway.core.wire.CyclicSet;
import flnet.gateway.core.wire.LogCounter;
import flnet.gateway.core.wire.Port;

/**
 * This node's turn: at most one message or solicitation, the cyclic frames, and the token, with the
 * ring's frame interval between the end of one frame on the wire and the start of the next. Nothing
 * goes out once the token watchdog has run out, because the next node will have reissued the token
 * by then.
 */
final class Turn {
  /** The result of a call to {@link #advance}. */
  enum Outcome {
    UNDER_WAY,
    TOKEN_SENT,
    OVERRUN
  }

  /** How long a virtual machine that wakes may take to be handed the frames that waited for it. */
  private static final long WAKING_NANOS = 2 * NodeClock.NANOS_PER_MILLI;

  /**
   * The token is not queued behind more than this much data for a slow wire. The turn thus lasts as
   * long as it does on the wire, and a second token that comes meanwhile is seen as one.
   */
  private static final long MAX_BACKLOG_NANOS = NodeClock.NANOS_PER_MILLI / 2;

  /**
   * On a link of at least this many Mbit/s, the token is never held back for {@link
   * #MAX_BACKLOG_NANOS}. A link of unknown speed is taken to be this fast.
   */
  private static final int FAST_MEGABITS = 100;

  private final OwnNode own;
  private final Members members;
  private final MessageLayer messages;
  private final RefreshCycle cycle;
  private final Sender sender;
  private final Counters counters;
  private final TurnTimes times;
  private final TokenArrival token;
  private final NodeClock clock;

  private final TurnBudget budget;

  private long sinceNanos;
  private long earliestNanos;

  /** When the frames sent so far will have left the wire. A send call returns before that. */
  private long wireFreeAtNanos;

  private long dueNanos = NodeClock.NEVER;
  private boolean mayMessage;

  /** Whether the place of a message or a solicitation in this turn is still open. */
  private boolean slotOpen;

  private int number;
  private int successor;
  private int fragmentsSent;
  private boolean refused;
  private byte[] data = {};
  private byte[] acks = {};

  Turn(
      OwnNode own,
      Members members,
      MessageLayer messages,
      RefreshCycle cycle,
      Sender sender,
      Counters counters,
      TurnTimes times,
      TokenArrival token,
      TurnBudget budget,
      NodeClock clock) {
    this.own = own;
    this.members = members;
    this.messages = messages;
    this.cycle = cycle;
    this.sender = sender;
    this.counters = counters;
    this.times = times;
    this.token = token;
    this.clock = clock;
    this.budget = budget;
  }

  /** Begins a turn on a token that this node makes itself. */
  void issue(long nowNanos) {
    token.issue(nowNanos);
    begin(nowNanos);
    // Nothing shows that such a turn is heard, so it is a poor place for a message.
    slotOpen = false;
  }

  /**
   * Begins a turn on the token that has just arrived. A second token in the turn changes nothing.
   */
  void begin(long nowNanos) {
    sinceNanos = token.nanos();
    earliestNanos = token.earliestNanos();
    dueNanos = nowNanos + intervalNanos();
    if (mayBeOverdue(nowNanos)) {
      dueNanos = Math.max(dueNanos, sinceNanos + WAKING_NANOS);
    }
    // The token is back, so the last turn has left the wire, even if the link's stated speed says
    // otherwise.
    wireFreeAtNanos = nowNanos;
    fragmentsSent = 0;
    refused = false;
    cycle.roundBegan(nowNanos);
    messages.roundBegan(nowNanos);
    mayMessage = cycle.allowsMessage();
    slotOpen = true;
    sender.frames.setAllowableRefreshCycleMillis(cycle.allowableMillis());
  }

  /** Puts off the first frame of a turn that has just begun. */
  void delay(long nanos) {
    dueNanos += nanos;
  }

  boolean isUnderWay() {
    return dueNanos != NodeClock.NEVER;
  }

  long dueNanos() {
    return dueNanos;
  }

  /** Returns the node to which this node's last turn passed the token. */
  int successor() {
    return successor;
  }

  /** When the last turn's token left the wire. */
  long sentAtNanos() {
    return wireFreeAtNanos;
  }

  /**
   * Whether the watchdog of the last turn has run out, if its token came at the earliest time that
   * it may have.
   */
  boolean mayBeOverdue(long nowNanos) {
    return nowNanos - earliestNanos >= budget.usableNanos();
  }

  /** Ends a turn that has overrun the watchdog. */
  void giveUp(long nowNanos) {
    abandon();
    times.record(nowNanos - (isOverdue(nowNanos) ? sinceNanos : earliestNanos), nowNanos);
  }

  void abandon() {
    dueNanos = NodeClock.NEVER;
  }

  /**
   * Sends what is due. With no frame interval that is the whole turn, in one batch if the wire is
   * fast.
   */
  Outcome advance() {
    long intervalNanos = intervalNanos();
    for (long now = clock.nanos(); now >= dueNanos; now = clock.nanos()) {
      if (isOverdue(Math.max(now, wireFreeAtNanos))) {
        sender.flush();
        return Outcome.OVERRUN;
      }
      if (fragmentsSent > 0 && fragmentsSent == CyclicSet.fragmentCount(data.length)) {
        if (wireFreeAtNanos - now > MAX_BACKLOG_NANOS
            && budget.link().megabitsPerSecond() < FAST_MEGABITS) {
          refused |= !sender.flush();
          dueNanos = wireFreeAtNanos - MAX_BACKLOG_NANOS / 2;
          return Outcome.UNDER_WAY;
        }
        sendToken();
        return Outcome.TOKEN_SENT;
      }
      sendNext(now);
      if (intervalNanos > 0) {
        refused |= !sender.flush();
        occupyWire(clock.nanos());
        dueNanos = isUnderWay() ? wireFreeAtNanos + intervalNanos : dueNanos;
      } else {
        occupyWire(now);
      }
    }
    return Outcome.UNDER_WAY;
  }

  private void sendNext(long nowNanos) {
    if (slotOpen) {
      slotOpen = false;
      long lateNanos = nowNanos - intervalNanos() - sinceNanos;
      if (lateNanos < budget.spareNanos(true)
          && (own.deviceLevel.solicitInTurn(nowNanos)
              || (mayMessage && messages.sendOne(nowNanos)))) {
        cycle.messageSent();
        return;
      }
    }
    if (fragmentsSent == 0) {
      number++;
      successor = members.after(own.node);
      data = data.length == own.dataBytes() ? data : new byte[own.dataBytes()];
      own.deviceLevel.beforeCyclicData();
      own.outputs.beginTurn(own.entry().area1(), own.entry().area2(), data);
      acks = messages.ackBlock(data.length > 0);
    }
    fragmentsSent++;
    counters.increment(LogCounter.CYCLIC_FRAMES_SENT);
    sender.queue(
        Port.CYCLIC,
        sender.frames.cyclic(successor, number, data, fragmentsSent, acks, messages.ackLayout()));
  }

  private void sendToken() {
    abandon();
    if (sender.send(Port.CYCLIC, sender.frames.token(successor)) && !refused) {
      own.outputs.turnSent();
    }
    long now = clock.nanos();
    occupyWire(now);
    token.ask();
    times.record(wireFreeAtNanos - Math.min(sinceNanos, token.nanos()), now);
    counters.increment(LogCounter.TOKENS_SENT);
  }

  private void occupyWire(long nowNanos) {
    long frameNanos = budget.link().frameNanos(sender.lastFrameBytes());
    wireFreeAtNanos = Math.max(wireFreeAtNanos, nowNanos) + frameNanos;
  }

  private boolean isOverdue(long nowNanos) {
    return nowNanos - sinceNanos >= budget.usableNanos();
  }

  private long intervalNanos() {
    return members.frameIntervalMicros() * 1000L;
  }
}
