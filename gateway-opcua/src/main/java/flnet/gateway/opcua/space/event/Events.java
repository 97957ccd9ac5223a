package flnet.gateway.opcua.space.event;

import flnet.gateway.core.Internal;
import flnet.gateway.core.history.History;
import flnet.gateway.core.tag.TagService;
import flnet.gateway.opcua.milo.monitoring.Event;
import flnet.gateway.opcua.milo.monitoring.EventQueue;
import flnet.gateway.opcua.security.CertificateExpiry;
import flnet.gateway.opcua.space.model.Names;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.items.EventItem;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.structured.ModelChangeStructureDataType;

/**
 * Makes the events of the networks and of the server, and hands them to each session's lane and to
 * the history.
 */
@Internal
public final class Events {
  private final OpcUaServer server;
  private final History history;

  /** Each session's lane. An item stays in its first lane if its subscription is transferred. */
  private final Map<Session, EventLane> lanes = new ConcurrentHashMap<>();

  /** The warnings that still hold, by thumbprint. Each new item gets them. */
  private final Map<String, Event> standing = new HashMap<>();

  private final AlarmLog alarms = new AlarmLog();

  public Events(OpcUaServer server, History history) {
    this.history = history;
    this.server = server;
  }

  public void follow(TagService service) {
    String network = service.network().settings().name();
    service
        .network()
        .onEvent(event -> post(network, () -> Notice.of(network, event, event.text())));
    alarms.follow(network, service.alarms().all()::states);
    service
        .alarms()
        .all()
        .onEvent(
            state -> {
              if (!lanes.isEmpty()) {
                alarms.add(state);
              }
              history.record(network, state.millis(), () -> StoredEvents.encode(state));
            });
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
    Event event = happen("", Notice.of(expiry, text));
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
      item.follow(alarms.reader(Names.path(item.getReadValueId().getNodeId())));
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
    if (!lanes.isEmpty() || history.isOn()) {
      Event event = happen(network, notice.get());
      lanes.values().forEach(lane -> lane.post(network, event));
    }
  }

  /** Makes an event, and records it. {@code network} is empty for an event of the server itself. */
  private Event happen(String network, Notice notice) {
    Map<QualifiedName, Variant> fields = notice.fields();
    history.record(
        network,
        System.currentTimeMillis(),
        () -> StoredEvents.encode(server.getStaticEncodingContext(), notice.types(), fields));
    return Event.of(notice.types(), fields);
  }
}
