package flnet.gateway.core.tag;

import java.util.concurrent.Executor;

/** One thread and its clocks. Tests put virtual time in its place. */
interface Timeline extends Executor {
  /** Never goes back, and means nothing by itself. */
  long nowMillis();

  long epochMillis();

  void schedule(Runnable task, long delayMillis);
}
