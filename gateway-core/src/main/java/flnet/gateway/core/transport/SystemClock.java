package flnet.gateway.core.transport;

import flnet.gateway.core.Internal;
import flnet.gateway.core.NodeClock;

/** The machine's clock. */
@Internal
public final class SystemClock implements NodeClock {
  private volatile long originNanos = System.nanoTime();

  @Override
  public long nanos() {
    return System.nanoTime() - originNanos;
  }

  @Override
  public long epochMillis() {
    return System.currentTimeMillis();
  }

  /** Moves the clock ahead, so that the warm-up need not wait. Only one thread may call it. */
  void skip(long millis) {
    long skipped = originNanos - millis * NANOS_PER_MILLI;
    originNanos = skipped;
  }
}
