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

  /** The longest time that a notification message is held back for an earlier one to be sent. */
  public static final Duration OVERTAKEN_TIME = Duration.ofSeconds(5);

  public static final int QUEUE_SIZE = 1_000;

  /** The smallest queue of an event item, since one incident on a ring makes several events. */
  public static final int LEAST_EVENT_QUEUE = 10;

  public static final int SLOTS = forHeap(1_500_000);
  public static final int SLOTS_PER_SESSION = forHeap(500_000);

  /** The size of a slot, which is about the heap that one scalar value in a queue takes. */
  public static final int SLOT_BYTES = 130;

  public static final int SLOTS_PER_ITEM = 10_000;

  /** The most array elements in the answer to one Read. That is all of area 2, 32 times. */
  public static final int ELEMENTS_PER_READ = 262_144;

  /** The heap that one array element of an answer takes, roughly, until the answer is sent. */
  public static final int ELEMENT_BYTES = 24;

  /** The heap that one operation's result takes, roughly, until the answer is sent. */
  public static final int OPERATION_BYTES = 200;

  public static final int CONTINUATION_POINTS = 32;

  /**
   * A session may hold this many continuation points of HistoryRead, which is one for each node of
   * a request.
   */
  public static final int HISTORY_POINTS = 250;

  /** The most encoded bytes in one answer to HistoryRead, which hold some 35,000 numbers. */
  public static final int HISTORY_ANSWER_BYTES = forHeap(1 << 20);

  /** The most samples that one HistoryRead may look at, which takes a few seconds. */
  public static final int HISTORY_SAMPLES = 20_000_000;

  public static final int STEPS_PER_BROWSE_PATH = 64;
  public static final int REPEATS_PER_BROWSE = 16;
  public static final int REFERENCES_PER_NODE = 10_000;

  /** The most notifications in a message. This many scalars fit the 1 MB of a small client. */
  public static final int NOTIFICATIONS_PER_MESSAGE = 20_000;

  public static final int RUNNING_PER_CONNECTION = 32;
  public static final int WAITING_PER_CONNECTION = 1_000;

  public static final Duration WAITING_TIME = Duration.ofSeconds(5);
  public static final Duration RUNNING_TIME = Duration.ofMinutes(2);
  public static final int UNSENT_BYTES_PER_CONNECTION = 16 << 20;
  public static final Duration UNSENT_TIME = Duration.ofMinutes(1);
  public static final int BYTES_BEFORE_LOGIN = 256 << 10;
  public static final Duration TIME_BEFORE_LOGIN = Duration.ofMinutes(2);

  /**
   * The bytes of heap for all decoded requests together. The floor of 24 MiB keeps room for one
   * request of 10,000 items.
   */
  public static final int REQUEST_MEMORY = Math.max(24 << 20, forHeap(128 << 20));

  /** The bytes of heap for all large answers that are being built. */
  public static final int ANSWER_MEMORY = forHeap(64 << 20);

  /** The bytes of {@link #ANSWER_MEMORY} that one connection may hold. */
  public static final int ANSWER_SHARE = ANSWER_MEMORY / 4;

  /** The bytes outside the heap for all unfinished requests and unsent answers. */
  public static final int BUFFER_MEMORY = forHeap(256 << 20);

  public static final int ANSWER_BYTES = forHeap(16 << 20);
  public static final int NOTIFICATION_MESSAGE_BYTES = 1 << 20;
  public static final int ARRAY_LENGTH = ELEMENTS_PER_READ;

  /** The largest request before a login, and the largest of a service that lists no operations. */
  public static final int SMALL_REQUEST_BYTES = 64 << 10;

  /** The longest array in a request to which {@link #SMALL_REQUEST_BYTES} applies. */
  public static final int SMALL_ARRAY_LENGTH = 256;

  /**
   * The number of threads that serve connections. Each may hold one answer while it encodes it, so
   * the number does not grow with the machine's cores.
   */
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

  /**
   * Milo gives this interval to a client that asks for less than the minimum. Such a client means
   * "as fast as you can", so it gets the minimum.
   */
  @Override
  public Double getDefaultPublishingInterval() {
    return getMinPublishingInterval();
  }

  @Override
  public Double getMaxPublishingInterval() {
    return getMaxSubscriptionLifetime() / 3;
  }

  /** Bounds how long the subscriptions of a crashed client count against the limits: one hour. */
  @Override
  public Double getMaxSubscriptionLifetime() {
    return (double) TimeUnit.HOURS.toMillis(1);
  }

  @Override
  public UShort getMaxBrowseContinuationPoints() {
    return ushort(CONTINUATION_POINTS);
  }

  @Override
  public UShort getMaxHistoryContinuationPoints() {
    return ushort(HISTORY_POINTS);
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

  /**
   * A request may have as many paths as items, because Milo translates one path for each new item
   * with a percent deadband, all in one request, to find their EURange.
   */
  @Override
  public UInteger getMaxNodesPerTranslateBrowsePathsToNodeIds() {
    return getMaxMonitoredItemsPerCall();
  }
}
