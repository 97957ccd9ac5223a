package flnet.gateway.core.tag.timeline;

import flnet.gateway.core.Internal;
import java.util.concurrent.Executor;

/** One thread and its clocks. Tests put virtual time in its place. */
@Internal
public interface Timeline extends Executor {
  /** Never goes back, and means nothing by itself. */
  long nowMillis();

  long epochMillis();

  void schedule(Runnable task, long delayMillis);
}
