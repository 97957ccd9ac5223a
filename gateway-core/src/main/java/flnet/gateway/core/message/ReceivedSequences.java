package flnet.gateway.core.message;

import flnet.gateway.core.NodeClock;
import flnet.gateway.core.wire.Frame;
import flnet.gateway.core.wire.TransactionCode;
import java.util.Arrays;
import java.util.Objects;
import java.util.Set;

/**
 * The last messages taken from one sender, so that none is acted on twice.
 *
 * <p>The standard compares only with the latest SEQ. A few earlier ones are kept for a short while
 * too, against a network that delays a copy; not for long, since a sender may count from 1 again
 * after we rejoin.
 */
final class ReceivedSequences {
  private static final Set<Integer> READS =
      Set.of(
          TransactionCode.BYTE_READ,
          TransactionCode.WORD_READ,
          TransactionCode.PARAMETER_READ,
          TransactionCode.PROFILE_READ,
          TransactionCode.LOG_READ,
          TransactionCode.ECHO);

  private static final int KEPT = 64;
  private static final long KEPT_NANOS = 3000 * NodeClock.NANOS_PER_MILLI;

  /**
   * How long an exact copy of the latest message counts as a retry. On a large ring a retry can
   * come many seconds later, and after its receiver has rejoined.
   */
  private static final long RETRY_NANOS = 120_000 * NodeClock.NANOS_PER_MILLI;

  private final int[] sequences = new int[KEPT];
  private final long[] keptUntilNanos = new long[KEPT];
  private int version;
  private int latest;
  private boolean latestHolds;

  /**
   * A digest of the latest message. Until {@link #retryUntilNanos}, a message with the same SEQ and
   * digest is a retry, even if either node has rejoined.
   */
  private int latestContent;

  private long retryUntilNanos;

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
    return sequences[latest] == message.sequence()
        && nowNanos < retryUntilNanos
        && latestContent == contentOf(message);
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
    latestContent = contentOf(message);
    // Reads and responses are not remembered that long. To take one twice is harmless, and a sender
    // that counts from 1 again often begins with the same read.
    retryUntilNanos =
        READS.contains(message.code()) || TransactionCode.isResponse(message.code())
            ? 0
            : nowNanos + RETRY_NANOS;
  }

  /**
   * Notes that the sender or this node has left the ring. The latest SEQ, which is otherwise kept
   * without limit, then expires like the others.
   */
  void interrupted(long nowNanos) {
    if (latestHolds) {
      keptUntilNanos[latest] = nowNanos + KEPT_NANOS;
      latestHolds = false;
    }
  }

  private static int contentOf(Frame frame) {
    return frame
        .message()
        .map(
            message ->
                Objects.hash(message.code(), message.address(), Arrays.hashCode(message.payload())))
        .orElse(0);
  }
}
