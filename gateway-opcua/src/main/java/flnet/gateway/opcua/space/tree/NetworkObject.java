package flnet.gateway.opcua.space.tree;

import static flnet.gateway.opcua.space.model.UaType.BOOLEAN;
import static flnet.gateway.opcua.space.model.UaType.DOUBLE;
import static flnet.gateway.opcua.space.model.UaType.STRING;
import static flnet.gateway.opcua.space.model.UaType.UINT16;
import static flnet.gateway.opcua.space.tree.StatusVariable.ALWAYS_GOOD;

import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.table.OwnStatus;
import flnet.gateway.core.table.RingStatus;
import flnet.gateway.core.tag.TagService;
import flnet.gateway.core.transport.NetworkSettings;
import flnet.gateway.opcua.space.BrowseMemory;
import flnet.gateway.opcua.space.condition.ConditionObject;
import flnet.gateway.opcua.space.model.Entry;
import flnet.gateway.opcua.space.model.Field;
import flnet.gateway.opcua.space.model.Method;
import flnet.gateway.opcua.space.model.Names;
import flnet.gateway.opcua.space.model.ObjectEntry;
import java.util.ArrayList;
import java.util.List;

/** Puts together the object of one network, with its {@code Self} and {@code Ring}. */
final class NetworkObject {
  private static final List<Field<OwnStatus>> OWN =
      List.of(
          new Field<>("NodeNumber", UINT16, "This node's number", own -> own.entry().node()),
          new Field<>(
              "State",
              STRING,
              "Where this node stands with the ring",
              own -> Names.of(own.state())),
          new Field<>("InRing", BOOLEAN, "This node is a member of the ring", OwnStatus::inRing),
          new Field<>(
              "WaitingForPeers", BOOLEAN, "No other node answers", OwnStatus::waitingForPeers),
          new Field<>(
              "DuplicateNodeNumber",
              BOOLEAN,
              "Another node has this number",
              OwnStatus::duplicateNodeNumber),
          Fields.OVERLAP.withGetter(OwnStatus::addressOverlap),
          new Field<>(
              "TokenModeMismatch",
              BOOLEAN,
              "The ring uses token mode 0",
              OwnStatus::tokenModeMismatch),
          new Field<>(
              "TokenWatchdogError",
              BOOLEAN,
              "Overran its token watchdog since the log was cleared",
              OwnStatus::tokenWatchdogError),
          new Field<>(
              "MessagingState", STRING, "Checking, On or Off", own -> Names.of(own.messaging())),
          new Field<>(
              "RealTime", BOOLEAN, "The ring thread has a real-time priority", OwnStatus::realTime),
          new Field<>(
              "RejoinDelay",
              DOUBLE,
              "How long it holds back after repeated drops from the ring, in milliseconds",
              own -> (double) own.rejoinDelayMillis()));

  private NetworkObject() {}

  static ObjectEntry of(TagService service, Method reloadTags, BrowseMemory listed) {
    NetworkSettings settings = service.network().settings();
    List<Entry> children =
        new ArrayList<>(
            List.of(
                new TagFolder(service, List.of()),
                RawMemory.of(listed),
                self(),
                ring(service),
                new NodesFolder(service),
                new LastError(),
                reloadTags));
    if (!settings.node().slaves().isEmpty()) {
      children.add(RemoteIoFolder.of(settings.node().slaves()));
    }
    return new ObjectEntry(
        settings.name(), "An FL-net ring, as the gateway sees it", "NetworkType", children);
  }

  private static ObjectEntry self() {
    List<Field<NodeEntry>> row =
        Fields.join(List.of(Fields.of(Fields.IDENTITY, NodeEntry::identity), Fields.ROW));
    List<Entry> children = new ArrayList<>();
    for (Field<OwnStatus> field : Fields.join(List.of(OWN, Fields.of(row, OwnStatus::entry)))) {
      children.add(
          new StatusVariable(
              field.of(Snapshot::self), ALWAYS_GOOD, Snapshot::selfChangedAtMillis, 0));
    }
    List<Entry> counters =
        Fields.of(Fields.LOG, Snapshot::log).stream()
            .<Entry>map(field -> StatusVariable.measured(field, ALWAYS_GOOD))
            .toList();
    children.add(new ObjectEntry("Log", "This node's counters", "LogType", counters));
    return new ObjectEntry("Self", "The gateway's own node", "SelfType", children);
  }

  private static ObjectEntry ring(TagService service) {
    Field<RingStatus> count =
        new Field<>("NodeCount", UINT16, "How many nodes are in the ring", RingStatus::nodeCount);
    List<Field<RingStatus>> measured =
        Fields.join(
            List.of(
                List.of(
                    new Field<>(
                        "TokenHolder",
                        UINT16,
                        "The node that has the token",
                        RingStatus::tokenHolder)),
                Fields.cycle(
                    RingStatus::refreshCycleMillis,
                    RingStatus::minRefreshCycleMillis,
                    RingStatus::maxRefreshCycleMillis),
                List.of(
                    Fields.allowableCycle(RingStatus::allowableRefreshCycleMillis),
                    Fields.frameInterval(RingStatus::minFrameIntervalMicros))));
    List<Entry> children = new ArrayList<>();
    children.add(
        new StatusVariable(
            count.of(Snapshot::ring), ALWAYS_GOOD, Snapshot::membersChangedAtMillis, 0));
    for (Field<Snapshot> field : Fields.of(measured, Snapshot::ring)) {
      children.add(StatusVariable.measured(field, NetworkObject::heard));
    }
    children.add(ConditionObject.builtIn(service, "Ring/Alarm", "The ring is not heard"));
    children.add(new LastError());
    children.addAll(MessageMethods.BROADCAST);
    return new ObjectEntry("Ring", "The ring as a whole", "RingType", children);
  }

  private static Quality heard(Snapshot snapshot) {
    return snapshot.self().ringHeard() ? Quality.GOOD : Quality.NO_COMMUNICATION;
  }
}
