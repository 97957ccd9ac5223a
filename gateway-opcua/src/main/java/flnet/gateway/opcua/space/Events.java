package flnet.gateway.opcua.space;

import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.tag.TagService;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.UaNodeManager;
import org.eclipse.milo.opcua.sdk.server.items.EventItem;
import org.eclipse.milo.opcua.sdk.server.model.objects.BaseEventTypeNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaVariableNode;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Delivers each network's events to the items on its object and on Server, from one thread. */
final class Events {
  private static final Logger LOG = LoggerFactory.getLogger(Events.class);
  private static final int QUEUE_SIZE = 4_096;

  /** Milo's filters read an event from nodes. They copy the values, so one set a type is enough. */
  private record Carrier(BaseEventTypeNode event, Map<String, UaVariableNode> fields) {}

  private final OpcUaServer server;
  private final UaNodeManager nodes = new UaNodeManager();
  private final Map<NodeId, Carrier> carriers = new HashMap<>();
  private final Set<EventItem> items = ConcurrentHashMap.newKeySet();
  private final Map<String, Integer> lost = new ConcurrentHashMap<>();
  private final ExecutorService thread =
      new ThreadPoolExecutor(
          1,
          1,
          0,
          TimeUnit.SECONDS,
          new ArrayBlockingQueue<>(QUEUE_SIZE),
          new DefaultThreadFactory("opcua-events", true));

  Events(OpcUaServer server) {
    this.server = server;
    server.getAddressSpaceManager().register(nodes);
  }

  void follow(TagService service) {
    String network = service.network().settings().name();
    service.network().onEvent(event -> post(network, event, event.text()));
    service.onReplace(
        change -> {
          int added = change.added().size();
          int changed = change.changed().size();
          int removed = change.removed().size();
          if (added + changed + removed > 0) {
            post(
                network,
                change,
                "Tags: " + added + " added, " + changed + " changed, " + removed + " removed");
          }
        });
  }

  void add(List<EventItem> created) {
    items.addAll(created);
    items.removeIf(item -> !server.getSubscriptions().containsKey(item.getSubscriptionId()));
  }

  void remove(List<EventItem> deleted) {
    deleted.forEach(items::remove);
  }

  void close() {
    items.clear();
    thread.shutdownNow();
    server.getAddressSpaceManager().unregister(nodes);
  }

  private void post(String network, Object event, String text) {
    if (items.isEmpty()) {
      return;
    }
    Notice notice = new Notice(network, event, text, DateTime.now());
    try {
      thread.execute(
          () -> {
            deliver(notice);
            lost.keySet().forEach(this::reportLoss);
          });
    } catch (RejectedExecutionException full) {
      lost.merge(network, 1, Integer::sum);
    }
  }

  private void reportLoss(String network) {
    String text =
        lost.remove(network) + " events came faster than they could be delivered, and were lost";
    deliver(
        new Notice(
            network,
            new NetworkEvent.Fault(NetworkEvent.Fault.Kind.EVENTS_LOST, text),
            text,
            DateTime.now()));
  }

  private void deliver(Notice notice) {
    EventKind<?> kind = notice.kind();
    Carrier carrier = carriers.computeIfAbsent(kind.typeId(), id -> carrier(kind));
    Map<String, Variant> values = new HashMap<>(kind.values(notice.event()));
    Notice.FIELDS.forEach(
        field -> values.put(field.name(), field.shape().variant(field.get().apply(notice))));
    carrier
        .fields()
        .forEach(
            (name, node) -> node.setValue(new DataValue(Objects.requireNonNull(values.get(name)))));
    for (EventItem item : items) {
      NodeId notifier = item.getReadValueId().getNodeId();
      if (item.isSamplingEnabled()
          && (notifier.equals(NodeIds.Server) || notifier.equals(notice.source()))) {
        try {
          item.onEvent(carrier.event());
        } catch (RuntimeException e) {
          LOG.warn("A client's event filter failed: {}", e.toString());
        }
      }
    }
  }

  /** The nodes are in no address space fragment, so no client can reach them. */
  private Carrier carrier(EventKind<?> kind) {
    RealNodes real = new RealNodes(server, nodes);
    BaseEventTypeNode event = real.event(Names.child(kind.typeId(), "#"), kind.typeId());
    return new Carrier(event, real.eventFields(event, kind.fields()));
  }
}
