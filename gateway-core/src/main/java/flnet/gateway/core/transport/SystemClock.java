package flnet.gateway.core.transport;

import flnet.gateway.core.NodeClock;

/** The machine's clock. */
final class SystemClock implements NodeClock {
  private final long originNanos = System.nanoTime();

  @Override
  public long nanos() {
    return System.nanoTime() - originNanos;
  }

  @Override
  public long epochMillis() {
    return System.currentTimeMillis();
  }
}
