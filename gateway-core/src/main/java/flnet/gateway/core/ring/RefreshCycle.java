package flnet.gateway.core.ring;

import flnet.gateway.core.NodeClock;
import flnet.gateway.core.table.RingStatus;

/** Measures the rounds, and says when the ring has room for a message. Any thread may read it. */
final class RefreshCycle {
  private long roundAtNanos = -1;
  private int tokens;

  /** The tokens heard in the round that RCT was taken from. */
  private int baseTokens;

  private boolean messageSeen;
  private boolean sentThisRound;
  private boolean sentLastRound;
  private volatile long lastNanos;
  private volatile long minNanos;
  private volatile long maxNanos;
  private volatile long allowableNanos;

  void roundBegan(long nowNanos) {
    if (roundAtNanos >= 0) {
      long nanos = Math.max(1, nowNanos - roundAtNanos);
      lastNanos = nanos;
      if (minNanos == 0 || nanos < minNanos) {
        minNanos = nanos;
      }
      if (nanos > maxNanos) {
        maxNanos = nanos;
      }
      // A ring that has grown may never have a round with no message, and its old RCT would bar
      // ours.
      if (!messageSeen || allowableNanos == 0 || tokens != baseTokens) {
        baseTokens = tokens;
        allowableNanos = nanos * 6 / 5;
      }
    }
    roundAtNanos = nowNanos;
    tokens = 0;
    messageSeen = false;
    sentLastRound = sentThisRound;
    sentThisRound = false;
  }

  /** The length of the last round, or 0. */
  long lastNanos() {
    return lastNanos;
  }

  void tokenSeen() {
    tokens++;
  }

  void messageSeen() {
    messageSeen = true;
  }

  void messageSent() {
    messageSeen = true;
    sentThisRound = true;
  }

  /** None while the round exceeds RCT (V2-039); from 90 %, none in two rounds running (assumed). */
  boolean allowsMessage() {
    long limitNanos = allowableMillis() * NodeClock.NANOS_PER_MILLI;
    return limitNanos > 0
        && lastNanos <= limitNanos
        && !(sentLastRound && lastNanos * 10 >= limitNanos * 9);
  }

  /** RCT as the header carries it. */
  int allowableMillis() {
    return (int) ((allowableNanos + NodeClock.NANOS_PER_MILLI - 1) / NodeClock.NANOS_PER_MILLI);
  }

  /** Out of the ring there is nothing to measure. */
  void clear() {
    roundAtNanos = -1;
    lastNanos = 0;
    allowableNanos = 0;
    clearExtremes();
  }

  void clearExtremes() {
    minNanos = 0;
    maxNanos = 0;
  }

  RingStatus status(int nodeCount, int tokenHolder, int frameIntervalMicros) {
    return new RingStatus(
        nodeCount,
        tokenHolder,
        millis(lastNanos),
        millis(minNanos),
        millis(maxNanos),
        millis(allowableNanos),
        frameIntervalMicros);
  }

  private static double millis(long nanos) {
    return Math.round(nanos / 1e3) / 1e3;
  }
}
