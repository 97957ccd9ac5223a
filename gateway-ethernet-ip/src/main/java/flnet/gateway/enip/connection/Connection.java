package flnet.gateway.enip.connection;

import flnet.gateway.core.Internal;
import flnet.gateway.core.NodeClock;
import flnet.gateway.enip.wire.ForwardOpen;

/**
 * What both classes of connection have: a name, an id, the socket that opened it, and a watchdog.
 */
@Internal
public abstract sealed class Connection permits ExplicitConnection, IoConnection {
  /** The least time that a scanner has for its first packet. */
  private static final long FIRST_PACKET_NANOS = 10_000 * NodeClock.NANOS_PER_MILLI;

  /**
   * If the adapter looks this much too late, it was paused, and packets may be waiting in its
   * socket.
   */
  private static final long LATE_NANOS = 2 * NodeClock.NANOS_PER_MILLI;

  /** How long a paused adapter has to read those packets before it judges the connection. */
  private static final long GRACE_NANOS = 10 * NodeClock.NANOS_PER_MILLI;

  /** After a pause of this long past the timeout, the packets that waited are too old to act on. */
  private static final long TOO_LATE_NANOS = 500 * NodeClock.NANOS_PER_MILLI;

  final ForwardOpen request;
  final int consumedId;
  final Peer peer;

  private final long timeoutNanos;
  private long expiresAtNanos;
  private boolean graceGiven;

  Connection(ForwardOpen request, int consumedId, Peer peer, long nowNanos) {
    this.request = request;
    this.consumedId = consumedId;
    this.peer = peer;
    timeoutNanos = 1000 * request.consumed().intervalMicros() * (4L << request.multiplier());
    expiresAtNanos = nowNanos + Math.max(timeoutNanos, FIRST_PACKET_NANOS);
  }

  /** Notes a packet from the scanner. Returns false if it has come too late to count. */
  final boolean feed(long nowNanos) {
    if (nowNanos - expiresAtNanos >= TOO_LATE_NANOS) {
      return false;
    }
    expiresAtNanos = nowNanos + timeoutNanos;
    graceGiven = false;
    return true;
  }

  final long deadlineNanos() {
    return expiresAtNanos;
  }

  /**
   * Returns whether the connection has timed out. A pause of the adapter itself puts that off once.
   */
  final boolean expire(long nowNanos) {
    long lateNanos = nowNanos - expiresAtNanos;
    if (lateNanos >= LATE_NANOS && lateNanos < TOO_LATE_NANOS && !graceGiven) {
      graceGiven = true;
      expiresAtNanos = nowNanos + GRACE_NANOS;
    }
    return nowNanos >= expiresAtNanos;
  }

  final long timeoutMillis() {
    return timeoutNanos / NodeClock.NANOS_PER_MILLI;
  }
}
