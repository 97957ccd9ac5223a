package flnet.gateway.core.table;

import flnet.gateway.core.Internal;
import flnet.gateway.core.wire.LogCounter;
import java.util.concurrent.atomic.AtomicIntegerArray;

/** The log counters. The ring thread counts; any thread reads. */
@Internal
public final class Counters {
  private final AtomicIntegerArray counts = new AtomicIntegerArray(LogCounter.values().length);

  public void increment(LogCounter counter) {
    add(counter, 1);
  }

  public void add(LogCounter counter, int count) {
    counts.setOpaque(counter.ordinal(), get(counter) + count);
  }

  public int get(LogCounter counter) {
    return counts.getOpaque(counter.ordinal());
  }

  public void clear() {
    for (int i = 0; i < counts.length(); i++) {
      counts.setOpaque(i, 0);
    }
  }
}
