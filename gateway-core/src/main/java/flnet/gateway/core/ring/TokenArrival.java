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
   * @param guessNanos the present time, or after a pause the time at which the pause began
   * @param askNow whether to fetch the kernel's receive time now. That takes microseconds, so a
   *     turn that goes out at once in any case passes false, and calls {@link #ask} later but
   *     before the next datagram is read.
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

  /**
   * Replaces the guessed arrival with the kernel's receive time, unless there is none or it has
   * been fetched already.
   */
  void ask() {
    long ageNanos = unasked.ageNanos();
    unasked = ReceiveTime.NONE;
    if (ageNanos >= 0) {
      // The kernel stamps frames with the time of day, which can jump. The token cannot have come
      // before the socket was last empty, and that limits the error.
      arrivalNanos = Math.max(socketEmptyAtNanos, clock.nanos() - ageNanos);
      earliestNanos = Math.min(earliestNanos, arrivalNanos);
    }
  }

  /**
   * Returns when the token arrived: the kernel's receive time if that is known, or else the guess.
   */
  long nanos() {
    return arrivalNanos;
  }

  /**
   * Returns the earliest that the token may have arrived. A kernel that was paused along with the
   * process, as in a virtual machine, stamps its frames too late.
   */
  long earliestNanos() {
    return earliestNanos;
  }
}
