package flnet.gateway.core.ring;

import flnet.gateway.core.NodeClock;
import java.util.SplittableRandom;

/**
 * Decides when a member tests for a twin: a device with its node number and its IP address, whose
 * frames Linux drops unseen. The test is to wait with a token for up to half of the spare time. If
 * the next node takes its turn before this one has passed the token on, someone else has done so.
 *
 * <p>A test holds up the ring, so it needs signs of a twin first, and each that finds nothing
 * doubles the time until the next.
 */
final class TwinProbe {
  private static final long SECOND = 1000 * NodeClock.NANOS_PER_MILLI;

  /** A test needs this many signs. A twin gives signs in every round, and a lost frame only one. */
  static final int SIGNS_TO_TEST = 3;

  private static final long MAX_NANOS_BETWEEN_SIGNS = 3 * SECOND;
  private static final long MAX_REST_NANOS = 600 * SECOND;

  /** The spare time that a test leaves unused, for the delays of the machine. */
  private static final long RESERVE_NANOS = 4 * NodeClock.NANOS_PER_MILLI;

  private final OwnNode own;
  private int signs;
  private long signAtNanos;
  private boolean due;
  private long restNanos = SECOND;
  private long restsUntilNanos;
  private int draws;

  TwinProbe(OwnNode own) {
    this.own = own;
  }

  /** Notes signs of a twin, such as rejected packets. Each sign can have a harmless cause too. */
  void noteSigns(int count, long nowNanos) {
    long quietNanos = nowNanos - signAtNanos;
    restNanos = quietNanos > MAX_REST_NANOS ? SECOND : restNanos;
    signs = Math.min(SIGNS_TO_TEST, (quietNanos > MAX_NANOS_BETWEEN_SIGNS ? 0 : signs) + count);
    signAtNanos = nowNanos;
    due |= signs == SIGNS_TO_TEST && nowNanos >= restsUntilNanos;
  }

  /**
   * Notes that this node has left the ring, so that tests in the next ring begin without a rest.
   */
  void left() {
    restNanos = SECOND;
    restsUntilNanos = 0;
  }

  /** Whether the next turn is to begin with a test. */
  boolean isDue() {
    return due;
  }

  /** Begins a test, and returns how many nanoseconds to wait with the token. */
  long begin(long spareNanos) {
    due = false;
    long nanos = Math.max(0, spareNanos - RESERVE_NANOS);
    return nanos / 2 - nanos / 8192 * draw();
  }

  /** Ends a test. After one that found a twin, the next turn tests again. */
  void end(boolean found, long nowNanos) {
    due = found;
    signs = 0;
    if (!found) {
      restsUntilNanos = nowNanos + restNanos + restNanos / 2048 * draw();
      restNanos = Math.min(2 * restNanos, MAX_REST_NANOS);
    }
  }

  /**
   * Returns a random 0 to 1023 with which to vary a wait. Two gateways with one configuration find
   * each other only if their waits differ.
   */
  private int draw() {
    return new SplittableRandom(31L * own.sequenceVersion() + ++draws).nextInt(1024);
  }
}
