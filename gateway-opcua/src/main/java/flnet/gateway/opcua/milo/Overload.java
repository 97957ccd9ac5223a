package flnet.gateway.opcua.milo;

import flnet.gateway.core.Internal;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.lang.management.MemoryUsage;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/**
 * Sheds clients' work before the heap runs out, since a full heap would end the process, and so
 * take the node off the ring. As the heap fills, sampling slows, then new monitored items are
 * refused, and at last the session that holds the most is closed. Any thread may call it.
 */
@Internal
public final class Overload {
  public static final Duration CHECK_INTERVAL = Duration.ofMillis(100);

  /** About what a monitored item with a queue of one keeps in the heap, in Milo and here. */
  static final int ITEM_BYTES = 800;

  private static final int SLOW_PERCENT = 50;
  private static final int REFUSE_PERCENT = 60;
  private static final int EVICT_PERCENT = 80;

  /** Slower sampling gets this many checks to bring the heap down before a session is closed. */
  private static final int CHECKS_BEFORE_EVICTION = 10;

  private static final String ADVICE =
      " Have clients monitor fewer items or sample less often, or raise -Xmx in JAVA_OPTS.";

  private final LongSupplier collectedBytes;
  private final long maxBytes;
  private final LongSupplier items;
  private final Consumer<String> warnings;
  private long lastCollectedBytes;
  private long itemsAtCollection;
  private long promisedItems;
  private int checksWhileFull;
  private volatile boolean slowsSampling;

  /**
   * Watches nothing by itself: call {@link #check} at each {@link #CHECK_INTERVAL}.
   *
   * @param collectedBytes the heap in use just after the latest collection
   * @param items the number of monitored items in the server
   */
  public Overload(
      LongSupplier collectedBytes, long maxBytes, LongSupplier items, Consumer<String> warnings) {
    this.collectedBytes = collectedBytes;
    this.maxBytes = maxBytes;
    this.items = items;
    this.warnings = warnings;
  }

  /**
   * This JVM's heap in use after its latest collection. That includes what was allocated during the
   * collection, so it also rises when the collector cannot keep up.
   */
  public static long collectedBytes() {
    long bytes = 0;
    for (MemoryPoolMXBean pool : ManagementFactory.getMemoryPoolMXBeans()) {
      // Only the pools of long-lived objects support a usage threshold.
      boolean counts = pool.getType() == MemoryType.HEAP && pool.isUsageThresholdSupported();
      MemoryUsage usage = counts ? pool.getCollectionUsage() : null;
      bytes += usage == null ? 0 : usage.getUsed();
    }
    return bytes;
  }

  public boolean slowsSampling() {
    return slowsSampling;
  }

  /** Tells whether there is room for more items, and if so holds it until {@link #release}. */
  public synchronized boolean admit(int count) {
    if (percentWith(count) >= REFUSE_PERCENT) {
      warnings.accept("Refused new monitored items, because memory is short." + ADVICE);
      return false;
    }
    promisedItems += count;
    return true;
  }

  /** Gives back the room that {@link #admit} held, once the items exist or have been refused. */
  public synchronized void release(int count) {
    promisedItems -= count;
  }

  /** Looks at the heap, and tells whether a session must be closed now. */
  public synchronized boolean check() {
    long percent = percentWith(0);
    if (percent >= SLOW_PERCENT && !slowsSampling && items.getAsLong() > 0) {
      warnings.accept(
          "Large subscriptions are sampled less often, because memory is short." + ADVICE);
      slowsSampling = true;
    }
    slowsSampling = slowsSampling && percent >= SLOW_PERCENT;
    checksWhileFull = percent >= EVICT_PERCENT ? checksWhileFull + 1 : 0;
    return checksWhileFull > 0 && checksWhileFull % CHECKS_BEFORE_EVICTION == 0;
  }

  /**
   * Estimates the percentage of the heap in use, were this many items added. The next collection
   * may be far off, so the items created and deleted since the last one are counted too.
   */
  private long percentWith(int moreItems) {
    long bytes = collectedBytes.getAsLong();
    long present = items.getAsLong();
    if (bytes != lastCollectedBytes) {
      lastCollectedBytes = bytes;
      itemsAtCollection = present;
    }
    long addedItems = present - itemsAtCollection + promisedItems + moreItems;
    return 100 * (bytes + addedItems * ITEM_BYTES) / maxBytes;
  }
}
