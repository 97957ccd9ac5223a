package flnet.gateway.opcua.milo;

import flnet.gateway.core.Internal;
import flnet.gateway.opcua.security.Caller;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.subscriptions.Subscription;

/**
 * The last resort of {@link Overload}: closes the session whose monitored items take the most heap,
 * and deletes its subscriptions.
 */
@Internal
public final class Eviction {
  /** Closing a session with less than this share of the heap would not help. */
  private static final int LEAST_PERCENT = 2;

  private Eviction() {}

  public static void closeLargest(OpcUaServer server, long maxBytes, Consumer<String> warnings) {
    server.getSubscriptions().values().stream()
        .collect(Collectors.groupingBy(Subscription::getSession))
        .values()
        .stream()
        .max(Comparator.comparingLong(Eviction::bytes))
        .filter(largest -> bytes(largest) >= maxBytes / 100 * LEAST_PERCENT)
        .ifPresent(largest -> close(server, largest, warnings));
  }

  private static long bytes(List<Subscription> subscriptions) {
    return subscriptions.stream()
        .flatMap(subscription -> subscription.getMonitoredItems().values().stream())
        .mapToLong(item -> Overload.ITEM_BYTES + (item.getQueueSize() - 1L) * Limits.SLOT_BYTES)
        .sum();
  }

  private static void close(
      OpcUaServer server, List<Subscription> owned, Consumer<String> warnings) {
    Session session = owned.get(0).getSession();
    warnings.accept(
        Caller.expel(
            server.getSessionManager(),
            session,
            "memory is nearly full, and it held the most monitored items. Have it monitor fewer, or raise -Xmx in JAVA_OPTS"));
    ClosedSessions.deleteSubscriptions(server, session);
  }
}
