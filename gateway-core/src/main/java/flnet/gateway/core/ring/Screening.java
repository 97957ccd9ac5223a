package flnet.gateway.core.ring;

import flnet.gateway.core.EventSink;
import flnet.gateway.core.NodeClock;
import flnet.gateway.core.ring.OwnNode.Flag;
import flnet.gateway.core.table.Counters;
import flnet.gateway.core.table.NodeState;
import flnet.gateway.core.wire.Frame;
import flnet.gateway.core.wire.LogCounter;
import flnet.gateway.core.wire.TransactionCode;

/**
 * Checks each frame for a reason why this node must fall silent: a sender that has this node's
 * number, or one that uses token mode 0.
 */
final class Screening {
  /**
   * A node in token mode 0 counts as gone when it has not been heard for this long, which is longer
   * than the 4.2 s between the triggers of a node that is alone.
   */
  private static final long MODE_0_GONE_NANOS = 10_000 * NodeClock.NANOS_PER_MILLI;

  /**
   * A member gives up its number after this many tokens from another device with that number, each
   * within three seconds of the one before.
   */
  private static final int DOUBLE_TOKENS = 3;

  private static final long DOUBLE_NANOS = 3000 * NodeClock.NANOS_PER_MILLI;

  private final OwnNode own;
  private final Participation participation;
  private final Counters counters;
  private final EventSink events;
  private long listenAgainAtNanos;
  private long doubleHeardAtNanos;
  private int doubleTokens;

  Screening(OwnNode own, Participation participation, Counters counters, EventSink events) {
    this.own = own;
    this.participation = participation;
    this.counters = counters;
    this.events = events;
  }

  /** Screens a frame, and returns true if this node may act on it. */
  boolean admits(Frame frame, long nowNanos) {
    if (own.state() == NodeState.DUPLICATE_NODE_NUMBER) {
      return false;
    }
    if (frame.sender() == own.node) {
      heardOwnNumber(frame, nowNanos);
      return false;
    }
    if (frame.tokenMode() == 1) {
      // Time alone does not end the silence (JEM 1480, V2-014): a frame in token mode 1 must come
      // too.
      if (own.state() == NodeState.TOKEN_MODE_MISMATCH && nowNanos >= listenAgainAtNanos) {
        participation.start(nowNanos);
      }
      return own.state() != NodeState.TOKEN_MODE_MISMATCH;
    }
    if (own.inRing()) {
      return frame.code() == TransactionCode.PARTICIPATION_REQUEST;
    }
    listenAgainAtNanos = nowNanos + MODE_0_GONE_NANOS;
    if (own.state() != NodeState.TOKEN_MODE_MISMATCH) {
      own.set(Flag.TOKEN_MODE_MISMATCH, true);
      participation.withdraw(NodeState.TOKEN_MODE_MISMATCH, "", nowNanos);
      events.offer(Faults.tokenMode(frame.sender()));
    }
    return false;
  }

  private void heardOwnNumber(Frame frame, long nowNanos) {
    if (own.inRing()) {
      // Of two devices with one number, the newcomer has to give way. One that sends tokens has not
      // done so, and then this node does.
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
    participation.giveUpNumber(Faults.duplicateNumber(own.node), nowNanos);
  }
}
