package flnet.gateway.opcua.milo;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import flnet.gateway.core.Internal;
import flnet.gateway.opcua.milo.encoding.BoundedDecoder;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfigLimits;
import org.eclipse.milo.opcua.stack.core.channel.EncodingLimits;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UShort;

/** What clients may ask of the server. docs/limits.md lists these figures. */
@Internal
public final class Limits implements OpcUaServerConfigLimits {
  public static final int CONNECTIONS = 500;
  public static final int CONNECTIONS_PER_ADDRESS = 200;
  public static final int SESSIONS = 100;
  public static final int SUBSCRIPTIONS = 2_000;
  public static final int SUBSCRIPTIONS_PER_SESSION = 200;
  static final int ITEMS = 300_000;
  static final int ITEMS_PER_SESSION = 150_000;
  public static final int EVENT_ITEMS = 500;
  public static final int EVENT_ITEMS_PER_SESSION = 250;
  public static final int PUBLISH_REQUESTS_PER_SESSION = 1_024;
  public static final int UNACKNOWLEDGED_BYTES = forHeap(32 << 20);

  /** How long a notification message waits for one that it has overtaken. */
  public static final Duration OVERTAKEN_TIME = Duration.ofSeconds(5);

  public static final int QUEUE_SIZE = 1_000;

  /** One incident on a ring makes several events at once. */
  public static final int LEAST_EVENT_QUEUE = 10;

  public static final int SLOTS = forHeap(1_500_000);
  public static final int SLOTS_PER_SESSION = forHeap(500_000);

  /** About what one value in a queue keeps in the heap. */
  public static final int SLOT_BYTES = 130;

  public static final int SLOTS_PER_ITEM = 10_000;

  /** All of area 2, 32 times. */
  public static final int ELEMENTS_PER_READ = 262_144;

  /** About what one array element, and one operation, keep in the heap until an answer is sent. */
  public static final int ELEMENT_BYTES = 24;

  public static final int OPERATION_BYTES = 200;

  public static final int CONTINUATION_POINTS = 32;
  public static final int STEPS_PER_BROWSE_PATH = 64;
  public static final int REPEATS_PER_BROWSE = 16;
  public static final int REFERENCES_PER_NODE = 10_000;

  /** Keeps a message of scalar values within the 1 MB that small clients take. */
  public static final int NOTIFICATIONS_PER_MESSAGE = 20_000;

  public static final int RUNNING_PER_CONNECTION = 32;
  public static final int WAITING_PER_CONNECTION = 1_000;

  public static final Duration WAITING_TIME = Duration.ofSeconds(5);
  public static final Duration RUNNING_TIME = Duration.ofMinutes(2);
  public static final int UNSENT_BYTES_PER_CONNECTION = 16 << 20;
  public static final Duration UNSENT_TIME = Duration.ofMinutes(1);
  public static final int BYTES_BEFORE_LOGIN = 256 << 10;
  public static final Duration TIME_BEFORE_LOGIN = Duration.ofMinutes(2);

  /** The heap for all decoded requests. The floor keeps room for one request of 10,000 items. */
  public static final int REQUEST_MEMORY = Math.max(24 << 20, forHeap(128 << 20));

  /** The heap for all large answers that are being built, and one connection's share. */
  public static final int ANSWER_MEMORY = forHeap(64 << 20);

  public static final int ANSWER_SHARE = ANSWER_MEMORY / 4;

  /** The memory outside the heap for all unfinished requests and unsent answers. */
  public static final int BUFFER_MEMORY = forHeap(256 << 20);

  public static final int ANSWER_BYTES = forHeap(16 << 20);
  public static final int NOTIFICATION_MESSAGE_BYTES = 1 << 20;
  public static final int ARRAY_LENGTH = ELEMENTS_PER_READ;

  /** These two bound a request that lists no operations, and every request before a login. */
  public static final int SMALL_REQUEST_BYTES = 64 << 10;

  public static final int SMALL_ARRAY_LENGTH = 256;

  /** Each can be encoding one answer, so their number does not grow with the machine. */
  public static final int EVENT_LOOPS = 4;

  public static final EncodingLimits ENCODING = new EncodingLimits(65_535, 512, 4 << 20, 64);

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

  @Override
  public UShort getMaxBrowseContinuationPoints() {
    return ushort(CONTINUATION_POINTS);
  }

  @Override
  public UInteger getMaxArrayLength() {
    return uint(ARRAY_LENGTH);
  }

  @Override
  public UInteger getMaxStringLength() {
    return uint(BoundedDecoder.MAX_TEXT_BYTES);
  }

  @Override
  public UInteger getMaxByteStringLength() {
    return getMaxStringLength();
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
