package flnet.gateway.core.ring;

import flnet.gateway.core.NodeClock;
import flnet.gateway.core.message.MessageLayer;
import flnet.gateway.core.table.Counters;
import flnet.gateway.core.wire.CyclicSet;
import flnet.gateway.core.wire.LogCounter;
import flnet.gateway.core.wire.Port;

/**
 * This node's turn: at most one message, the cyclic frames, and the token, with the ring's frame
 * interval before each. Nothing goes out once the token watchdog has run out, because the next node
 * will have reissued the token by then.
 */
final class Turn {
  /** What a call to {@link #advance} came to. */
  enum Outcome {
    UNDER_WAY,
    TOKEN_SENT,
    OVERRUN
  }

  /** How long a virtual machine that wakes may take to be handed the frames that waited for it. */
  private static final long WAKING_NANOS = 2 * NodeClock.NANOS_PER_MILLI;

  private final OwnNode own;
  private final Members members;
  private final MessageLayer messages;
  private final RefreshCycle cycle;
  private final Sender sender;
  private final Counters counters;
  private final TurnTimes times;
  private final TokenArrival token;
  private final NodeClock clock;

  /** The watchdog, less a margin: other nodes saw the token before we did. */
  private final long limitNanos;

  private long sinceNanos;
  private long earliestNanos;
  private long sentAtNanos;
  private long dueNanos = NodeClock.NEVER;
  private boolean mayMessage;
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
    long watchdogNanos = own.settings.tokenWatchdogMillis() * NodeClock.NANOS_PER_MILLI;
    limitNanos = watchdogNanos - Math.min(watchdogNanos / 20, 2 * NodeClock.NANOS_PER_MILLI);
  }

  /** Begins a turn on a token that this node makes itself. */
  void issue(long nowNanos) {
    token.issue(nowNanos);
    begin(nowNanos);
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
    fragmentsSent = 0;
    refused = false;
    cycle.roundBegan(nowNanos);
    messages.roundBegan(nowNanos);
    mayMessage = cycle.allowsMessage();
    sender.frames.setAllowableRefreshCycleMillis(cycle.allowableMillis());
  }

  boolean isUnderWay() {
    return dueNanos != NodeClock.NEVER;
  }

  long dueNanos() {
    return dueNanos;
  }

  /** Who got the last turn's token. */
  int successor() {
    return successor;
  }

  /** When the last turn's token went out. */
  long sentAtNanos() {
    return sentAtNanos;
  }

  /** Whether the watchdog of the last turn has run out, counting from its earliest start. */
  boolean mayBeOverdue(long nowNanos) {
    return nowNanos - earliestNanos >= limitNanos;
  }

  /** Ends a turn that has overrun the watchdog. */
  void giveUp(long nowNanos) {
    abandon();
    times.record(nowNanos - (isOverdue(nowNanos) ? sinceNanos : earliestNanos), nowNanos);
  }

  void abandon() {
    dueNanos = NodeClock.NEVER;
  }

  /** Sends what is due. With no frame interval that is the whole turn, in one batch. */
  Outcome advance() {
    long intervalNanos = intervalNanos();
    for (long now = clock.nanos(); now >= dueNanos; now = clock.nanos()) {
      if (isOverdue(now)) {
        sender.flush();
        return Outcome.OVERRUN;
      }
      if (fragmentsSent > 0 && fragmentsSent == CyclicSet.fragmentCount(data.length)) {
        sendToken();
        return Outcome.TOKEN_SENT;
      }
      sendNext(now);
      if (intervalNanos > 0) {
        refused |= !sender.flush();
        dueNanos = isUnderWay() ? clock.nanos() + intervalNanos : dueNanos;
      }
    }
    return Outcome.UNDER_WAY;
  }

  private void sendNext(long nowNanos) {
    if (mayMessage) {
      mayMessage = false;
      if (messages.sendOne(nowNanos)) {
        cycle.messageSent();
        return;
      }
    }
    if (fragmentsSent == 0) {
      number++;
      successor = members.after(own.node);
      data = data.length == own.dataBytes() ? data : new byte[own.dataBytes()];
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
    sentAtNanos = clock.nanos();
    token.ask();
    times.record(sentAtNanos - Math.min(sinceNanos, token.nanos()), sentAtNanos);
    counters.increment(LogCounter.TOKENS_SENT);
  }

  private boolean isOverdue(long nowNanos) {
    return nowNanos - sinceNanos >= limitNanos;
  }

  private long intervalNanos() {
    return members.frameIntervalMicros() * 1000L;
  }
}
