package flnet.gateway.core.message;

import flnet.gateway.core.NodeClock;
import flnet.gateway.core.wire.Frame;
import java.util.Arrays;

/**
 * The last messages taken from one sender, so that none is acted on twice.
 *
 * <p>The standard compares only with the latest SEQ. A few earlier ones are kept for a short while
 * too, against a network that delays a copy; not for long, since a sender may count from 1 again
 * after we rejoin.
 */
final class ReceivedSequences {
  private static final int KEPT = 64;
  private static final long KEPT_NANOS = 3000 * NodeClock.NANOS_PER_MILLI;

  private final int[] sequences = new int[KEPT];
  private final long[] keptUntilNanos = new long[KEPT];
  private int version;
  private int latest;
  private boolean latestHolds;

  boolean contains(Frame message, long nowNanos) {
    if (message.sequenceVersion() != version) {
      return false;
    }
    for (int i = 0; i < KEPT; i++) {
      if (sequences[i] == message.sequence()
          && (nowNanos < keptUntilNanos[i] || (i == latest && latestHolds))) {
        return true;
      }
    }
    return false;
  }

  void add(Frame message, long nowNanos) {
    if (message.sequenceVersion() != version) {
      version = message.sequenceVersion();
      Arrays.fill(keptUntilNanos, 0);
    }
    latest = (latest + 1) % KEPT;
    sequences[latest] = message.sequence();
    keptUntilNanos[latest] = nowNanos + KEPT_NANOS;
    latestHolds = true;
  }

  /** One of the two has left the ring, so the latest SEQ ages like the others. */
  void interrupted(long nowNanos) {
    if (latestHolds) {
      keptUntilNanos[latest] = nowNanos + KEPT_NANOS;
      latestHolds = false;
    }
  }
}
