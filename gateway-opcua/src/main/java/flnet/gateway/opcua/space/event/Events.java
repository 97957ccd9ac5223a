package flnet.gateway.opcua.space.event;

import flnet.gateway.core.Internal;
import flnet.gateway.core.tag.TagService;
import flnet.gateway.opcua.milo.monitoring.Event;
import flnet.gateway.opcua.milo.monitoring.EventQueue;
import flnet.gateway.opcua.security.CertificateExpiry;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.items.EventItem;
import org.eclipse.milo.opcua.stack.core.types.structured.ModelChangeStructureDataType;

/** Makes the events of the networks and of the server, and hands them to each session's lane. */
@Internal
public final class Events {
  private final OpcUaServer server;

  /** Each session's lane. An item stays in its first lane if its subscription is transferred. */
  private final Map<Session, EventLane> lanes = new ConcurrentHashMap<>();

  /** The warnings that still hold, by thumbprint. Each new item gets them. */
  private final Map<String, Event> standing = new HashMap<>();

  public Events(OpcUaServer server) {
    this.server = server;
  }

  public void follow(TagService service) {
    String network = service.network().settings().name();
    service
        .network()
        .onEvent(event -> post(network, () -> Notice.of(network, event, event.text())));
    service.onReplace(
        change -> {
          int added = change.added().size();
          int changed = change.changed().size();
          int removed = change.removed().size();
          if (added + changed + removed > 0) {
            post(
                network,
                () ->
                    Notice.of(
                        network,
                        change,
                        "Tags: "
                            + added
                            + " added, "
                            + changed
                            + " changed, "
                            + removed
                            + " removed"));
          }
          List<ModelChangeStructureDataType> changes = new ModelChange(service, change).changes();
          if (!changes.isEmpty()) {
            post(network, () -> Notice.modelChange(network, changes));
          }
        });
  }

  public synchronized void warn(CertificateExpiry expiry, String text) {
    Event event = Notice.of(expiry, text).happen();
    standing.put(expiry.thumbprint(), event);
    lanes.values().forEach(lane -> lane.post(null, event, List.copyOf(lane.items())));
  }

  public synchronized void keepWarnings(Set<String> thumbprints) {
    standing.keySet().retainAll(thumbprints);
  }

  public synchronized void add(List<EventQueue> created) {
    for (EventQueue item : created) {
      EventLane lane = lanes.computeIfAbsent(item.getSession(), session -> new EventLane());
      lane.items().add(item);
      standing.values().forEach(event -> lane.post(null, event, List.of(item)));
    }
    // If a subscription was deleted meanwhile, Milo will not report these items as deleted again.
    remove(
        created.stream()
            .filter(item -> !server.getSubscriptions().containsKey(item.getSubscriptionId()))
            .toList());
  }

  public synchronized void remove(List<? extends EventItem> deleted) {
    lanes.forEach(
        (session, lane) -> {
          deleted.forEach(lane.items()::remove);
          if (lane.items().isEmpty()) {
            lanes.remove(session);
            lane.close();
          }
        });
  }

  public synchronized void close() {
    lanes.values().forEach(EventLane::close);
    lanes.clear();
  }

  private void post(String network, Supplier<Notice> notice) {
    if (!lanes.isEmpty()) {
      Event event = notice.get().happen();
      lanes.values().forEach(lane -> lane.post(network, event));
    }
  }
}
