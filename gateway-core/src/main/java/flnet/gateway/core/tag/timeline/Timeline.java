package flnet.gateway.core.tag.timeline;

import flnet.gateway.core.Internal;
import java.util.concurrent.Executor;

/** One thread and its clocks. Tests put virtual time in its place. */
@Internal
public interface Timeline extends Executor {
  /** Returns milliseconds since an arbitrary start, for measuring intervals. It never goes back. */
  long nowMillis();

  long epochMillis();

  void schedule(Runnable task, long delayMillis);
}
