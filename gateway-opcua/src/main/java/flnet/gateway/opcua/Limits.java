package flnet.gateway.opcua;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfigLimits;
import org.eclipse.milo.opcua.stack.core.channel.EncodingLimits;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UShort;

/** What clients may ask of the server. The manual's security page lists these figures. */
final class Limits implements OpcUaServerConfigLimits {
  static final int CONNECTIONS = 500;
  static final int CONNECTIONS_PER_ADDRESS = 200;
  static final int SESSIONS = 100;
  static final int SUBSCRIPTIONS = 2_000;
  static final int SUBSCRIPTIONS_PER_SESSION = 200;
  static final int ITEMS = 300_000;
  static final int ITEMS_PER_SESSION = 150_000;
  static final int EVENT_ITEMS = 500;
  static final int PUBLISH_REQUESTS_PER_SESSION = 1_024;
  static final int UNACKNOWLEDGED_BYTES = forHeap(32 << 20);

  /** How long a notification message waits for one that it has overtaken. */
  static final Duration OVERTAKEN_TIME = Duration.ofSeconds(5);

  static final int QUEUE_SIZE = 1_000;
  static final int SLOTS = forHeap(1_500_000);
  static final int SLOTS_PER_SESSION = forHeap(500_000);

  /** About what one value in a queue keeps in the heap. */
  static final int SLOT_BYTES = 130;

  static final int SLOTS_PER_ITEM = 10_000;

  /** All of area 2, 32 times. */
  static final int ELEMENTS_PER_READ = 262_144;

  static final int REPEATS_PER_BROWSE = 16;
  static final int REFERENCES_PER_NODE = 10_000;

  /** Keeps a message of scalar values within the 1 MB that small clients take. */
  static final int NOTIFICATIONS_PER_MESSAGE = 20_000;

  static final int RUNNING_PER_CONNECTION = 32;
  static final int WAITING_PER_CONNECTION = 1_000;
  static final int WAITING_BYTES_PER_CONNECTION = 8 << 20;
  static final Duration WAITING_TIME = Duration.ofSeconds(5);
  static final Duration RUNNING_TIME = Duration.ofMinutes(2);
  static final int UNSENT_BYTES_PER_CONNECTION = 16 << 20;
  static final Duration UNSENT_TIME = Duration.ofMinutes(1);
  static final int BYTES_BEFORE_LOGIN = 256 << 10;
  static final Duration TIME_BEFORE_LOGIN = Duration.ofMinutes(2);
  static final EncodingLimits ENCODING = new EncodingLimits(65_535, 512, 4 << 20, 64);

  /**
   * Scales a budget that is meant for the default heap of 1 GiB down to a smaller heap. Room in
   * these budgets is promised long before it fills, so {@link Overload} would see it too late.
   */
  private static int forHeap(int budget) {
    return (int) (budget * Math.min(1.0, Runtime.getRuntime().maxMemory() / 1e9));
  }

  @Override
  public UInteger getMaxSessions() {
    return uint(SESSIONS);
  }

  @Override
  public UInteger getMaxSubscriptions() {
    return uint(SUBSCRIPTIONS);
  }

  @Override
  public UInteger getMaxSubscriptionsPerSession() {
    return uint(SUBSCRIPTIONS_PER_SESSION);
  }

  @Override
  public UInteger getMaxMonitoredItems() {
    return uint(ITEMS);
  }

  @Override
  public UInteger getMaxMonitoredItemsPerSession() {
    return uint(ITEMS_PER_SESSION);
  }

  /** What a client gets that asks for less than the minimum, which means "as fast as you can". */
  @Override
  public Double getDefaultPublishingInterval() {
    return getMinPublishingInterval();
  }

  @Override
  public Double getMaxPublishingInterval() {
    return getMaxSubscriptionLifetime() / 3;
  }

  /** How long the subscriptions of a client that has crashed can count against the limits. */
  @Override
  public Double getMaxSubscriptionLifetime() {
    return (double) TimeUnit.HOURS.toMillis(1);
  }

  /** Each holds the rest of its folder. */
  @Override
  public UShort getMaxBrowseContinuationPoints() {
    return ushort(32);
  }

  @Override
  public UInteger getMaxNodesPerBrowse() {
    return uint(1_000);
  }

  @Override
  public UInteger getMaxNodesPerRegisterNodes() {
    return getMaxNodesPerRead();
  }

  /** Milo finds the EURange of all new items with a percent deadband in one such request. */
  @Override
  public UInteger getMaxNodesPerTranslateBrowsePathsToNodeIds() {
    return getMaxMonitoredItemsPerCall();
  }
}
