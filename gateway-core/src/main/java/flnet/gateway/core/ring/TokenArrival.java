package flnet.gateway.core.ring;

import flnet.gateway.core.NodeClock;

/** When the token of this node's latest turn arrived, as well as that can be known. */
final class TokenArrival {
  private final NodeClock clock;
  private ReceiveTime unasked = ReceiveTime.NONE;
  private long arrivalNanos;
  private long earliestNanos;
  private long socketEmptyAtNanos;

  TokenArrival(NodeClock clock) {
    this.clock = clock;
  }

  /**
   * Notes a token for this node that has just been read.
   *
   * @param guessNanos now, or after a pause the time at which the pause began
   * @param askNow false if the turn goes out at once whatever the kernel says. The microseconds of
   *     asking it are then left for {@link #ask}, which must come before the next datagram is read.
   */
  void take(ReceiveTime received, long guessNanos, long socketEmptyAtNanos, boolean askNow) {
    unasked = received;
    arrivalNanos = guessNanos;
    earliestNanos = guessNanos;
    this.socketEmptyAtNanos = socketEmptyAtNanos;
    if (askNow) {
      ask();
    }
  }

  /** Notes a token that this node made itself. */
  void issue(long nowNanos) {
    take(ReceiveTime.NONE, nowNanos, nowNanos, false);
  }

  /** Replaces the guess with the kernel's receive time, if there is one and it is not in yet. */
  void ask() {
    long ageNanos = unasked.ageNanos();
    unasked = ReceiveTime.NONE;
    if (ageNanos >= 0) {
      // The kernel uses the time of day, and the bound limits the effect of a step in that.
      arrivalNanos = Math.max(socketEmptyAtNanos, clock.nanos() - ageNanos);
      earliestNanos = Math.min(earliestNanos, arrivalNanos);
    }
  }

  /** The time of arrival, by the kernel's account if there is one. */
  long nanos() {
    return arrivalNanos;
  }

  /** When it may have arrived, if the kernel was paused along with the process. */
  long earliestNanos() {
    return earliestNanos;
  }
}
