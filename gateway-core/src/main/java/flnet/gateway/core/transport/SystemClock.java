package flnet.gateway.core.transport;

import flnet.gateway.core.NodeClock;

/** The machine's clock. */
final class SystemClock implements NodeClock {
  private volatile long originNanos = System.nanoTime();

  @Override
  public long nanos() {
    return System.nanoTime() - originNanos;
  }

  @Override
  public long epochMillis() {
    return System.currentTimeMillis();
  }

  /** Jumps ahead, for the warm-up. One thread calls it. */
  void skip(long millis) {
    long skipped = originNanos - millis * NANOS_PER_MILLI;
    originNanos = skipped;
  }
}
