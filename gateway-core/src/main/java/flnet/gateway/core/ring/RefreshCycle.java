package flnet.gateway.core.ring;

import flnet.gateway.core.NodeClock;
import flnet.gateway.core.table.RingStatus;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Measures the rounds of the token, and says when the ring has room for a message. The ring thread
 * updates it, and any thread may read the measured times.
 */
final class RefreshCycle {
  private long roundAtNanos = -1;
  private int tokens;

  /** The number of tokens heard in the round from which the allowable cycle (RCT) was taken. */
  private int baseTokens;

  private boolean messageSeen;
  private boolean sentThisRound;
  private boolean sentLastRound;
  private volatile long lastNanos;
  private volatile long minNanos;
  private volatile long maxNanos;
  private volatile long allowableNanos;
  private final AtomicInteger rounds = new AtomicInteger();

  void roundBegan(long nowNanos) {
    rounds.setOpaque(rounds.getOpaque() + 1);
    if (roundAtNanos >= 0) {
      long nanos = Math.max(1, nowNanos - roundAtNanos);
      lastNanos = nanos;
      if (minNanos == 0 || nanos < minNanos) {
        minNanos = nanos;
      }
      if (nanos > maxNanos) {
        maxNanos = nanos;
      }
      // RCT is normally taken from a round with no message, but also when the number of nodes
      // changes. A ring that has grown may never have such a round, and the old RCT would keep this
      // node from sending any message.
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

  /** Returns the length of the last round, or 0 if none has been measured. */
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

  /**
   * Whether this turn may carry a message. It may not if the last round exceeded RCT (V2-039). From
   * 90 % of RCT, it may not if the last turn carried one (assumed).
   */
  boolean allowsMessage() {
    long limitNanos = allowableMillis() * NodeClock.NANOS_PER_MILLI;
    return limitNanos > 0
        && lastNanos <= limitNanos
        && !(sentLastRound && lastNanos * 10 >= limitNanos * 9);
  }

  /** Returns the allowable refresh cycle (RCT) as the header carries it, rounded up to 1 ms. */
  int allowableMillis() {
    return (int) ((allowableNanos + NodeClock.NANOS_PER_MILLI - 1) / NodeClock.NANOS_PER_MILLI);
  }

  /** Forgets all measurements, as when this node leaves the ring. */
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
        frameIntervalMicros,
        rounds.getOpaque());
  }

  private static double millis(long nanos) {
    return Math.round(nanos / 1e3) / 1e3;
  }
}
