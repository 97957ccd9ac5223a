package flnet.gateway.core.ring;

import flnet.gateway.core.EventSink;
import flnet.gateway.core.NodeClock;

/**
 * Holds back a node that is dropped again and again, because each drop stalls the whole ring for
 * three token watchdogs. The first drop costs no wait, the second 1 s, and each further one twice
 * as much, up to a minute. Each full minute in the ring forgives one drop.
 */
final class RejoinDelay {
  /** Why this node was dropped from the ring. */
  enum Cause {
    /** The node could not pass the token on within its watchdog. */
    OVERRUN,
    /** The token went past the node, so its frames or the others' were lost. */
    PASSED_OVER,
    /** The node lost its link, or all other nodes, which may only have been switched off. */
    CUT_OFF
  }

  private static final int FIRST_MILLIS = 1000;
  private static final int MAX_MILLIS = 60_000;
  private static final long FORGIVING_NANOS = 60_000 * NodeClock.NANOS_PER_MILLI;

  /** The number of drops at which the wait has reached its limit. */
  private static final int MAX_DROPS = 8;

  private final OwnNode own;
  private final EventSink events;
  private int drops;
  private long joinedAtNanos;
  private long askFromNanos;
  private long formFromNanos;

  RejoinDelay(OwnNode own, EventSink events) {
    this.own = own;
    this.events = events;
  }

  void joined(long nowNanos) {
    joinedAtNanos = nowNanos;
    own.setRejoinDelayMillis(0);
  }

  void dropped(Cause cause, long leftAtNanos) {
    long forgiven = (leftAtNanos - joinedAtNanos) / FORGIVING_NANOS;
    drops = (int) Math.min(Math.max(0, drops - forgiven) + 1, MAX_DROPS);
    int millis = drops == 1 ? 0 : Math.min(FIRST_MILLIS << (drops - 2), MAX_MILLIS);
    askFromNanos = leftAtNanos + millis * NodeClock.NANOS_PER_MILLI;
    // After a power cut there is no ring to disturb, and a lone PLC needs this node to form one.
    formFromNanos = cause == Cause.CUT_OFF ? 0 : askFromNanos;
    if (millis > 0) {
      own.setRejoinDelayMillis(millis);
      events.offer(Faults.flapping(cause, millis, own.settings.tokenWatchdogMillis()));
    }
  }

  /** Whether the node may ask to join a ring that is running. */
  boolean mayAsk(long nowNanos) {
    return nowNanos >= askFromNanos;
  }

  /** The time from which the node may help to form a new ring. */
  long formFromNanos() {
    return formFromNanos;
  }
}
