package flnet.gateway.opcua.space.event;

import flnet.gateway.core.NetworkEvent;
import flnet.gateway.opcua.milo.monitoring.Event;
import flnet.gateway.opcua.milo.monitoring.EventQueue;
import flnet.gateway.opcua.space.model.Names;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.jspecify.annotations.Nullable;

/**
 * Takes events to one session's items, on a thread of its own while there are any. So a session
 * with many costly filters delays and loses only its own events.
 */
final class EventLane {
  private static final int QUEUE_SIZE = 4_096;

  private final Set<EventQueue> items = ConcurrentHashMap.newKeySet();
  private final Map<String, Integer> lostByNetwork = new ConcurrentHashMap<>();
  private final ThreadPoolExecutor thread =
      new ThreadPoolExecutor(
          1,
          1,
          10,
          TimeUnit.SECONDS,
          new LinkedBlockingQueue<>(QUEUE_SIZE),
          new DefaultThreadFactory("opcua-events", true));

  EventLane() {
    thread.allowCoreThreadTimeOut(true);
  }

  Set<EventQueue> items() {
    return items;
  }

  /**
   * Queues an event for the items on a network's object and on Server. It does not wait.
   *
   * @param network null for an event of the server itself, which only items on Server get
   */
  void post(@Nullable String network, Event event) {
    post(network, event, items);
  }

  void post(@Nullable String network, Event event, Collection<EventQueue> receivers) {
    try {
      thread.execute(
          () -> {
            deliver(network, event, receivers);
            lostByNetwork.keySet().forEach(this::reportLoss);
          });
    } catch (RejectedExecutionException full) {
      // The server's own events are repeated each day, so their loss is not counted.
      if (network != null) {
        lostByNetwork.merge(network, 1, Integer::sum);
      }
    }
  }

  void close() {
    thread.shutdownNow();
  }

  private void reportLoss(String network) {
    String text =
        lostByNetwork.remove(network)
            + " events came faster than they could be delivered, and were lost";
    deliver(
        network,
        Notice.of(network, new NetworkEvent.Fault(NetworkEvent.Fault.Kind.EVENTS_LOST, text), text)
            .happen(),
        items);
  }

  private static void deliver(
      @Nullable String network, Event event, Collection<EventQueue> receivers) {
    for (EventQueue item : receivers) {
      NodeId notifier = item.getReadValueId().getNodeId();
      if (notifier.equals(NodeIds.Server)
          || (network != null && network.equals(Names.path(notifier)))) {
        item.offer(event, () -> Notice.overflow().happen());
      }
    }
  }
}
