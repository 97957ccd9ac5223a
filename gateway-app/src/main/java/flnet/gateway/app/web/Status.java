package flnet.gateway.app.web;

import flnet.gateway.app.cli.Version;
import flnet.gateway.app.control.BrokerStatus;
import flnet.gateway.app.control.FaceStatus;
import flnet.gateway.app.control.ScannerStatus;
import flnet.gateway.app.web.commissioning.TagRow;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.remoteio.SlaveWatch;
import flnet.gateway.core.table.MessagingState;
import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.table.NodeState;
import flnet.gateway.core.table.OwnStatus;
import flnet.gateway.core.table.RingStatus;
import flnet.gateway.core.table.TokenResponse;
import flnet.gateway.core.transport.NetworkSettings;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.NodeIdentity;
import flnet.gateway.core.wire.WordRange;
import flnet.gateway.opcua.ConnectedClient;
import flnet.gateway.opcua.security.CertificateExpiry;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** All that the page shows at one moment, about one network. It is sent as JSON. */
record Status(
    String version,
    @Nullable String user,
    List<Tab> networks,
    Self self,
    RingStatus ring,
    List<CycleHistory.Point> cycle,
    TokenResponse response,
    List<Integer> responseBoundsMicros,
    List<Node> nodes,
    List<SlaveRow> slaves,
    List<String> slaveWarnings,
    List<AreaMap> areas,
    TagPage tags,
    List<EventHistory.Row> events,
    List<Client> clients,
    List<Expiring> expiring,
    @Nullable BrokerStatus mqtt,
    @Nullable ScannerStatus ethernetIp) {

  /**
   * What a request chooses.
   *
   * @param user the name of whoever is logged in; null for nobody
   * @param say translates a message
   */
  record View(String search, int offset, @Nullable String user, UnaryOperator<String> say) {}

  record Tab(String name, boolean ringHeard, int unacknowledged) {}

  record Self(
      String network,
      String address,
      int node,
      boolean monitor,
      NodeState state,
      boolean ringHeard,
      boolean waitingForPeers,
      boolean addressOverlap,
      boolean tokenWatchdogError,
      boolean realTime,
      int rejoinDelayMillis,
      MessagingState messaging,
      @Nullable String retainProblem,
      @Nullable String historyProblem,
      @Nullable String alarmProblem) {}

  record Node(
      int node,
      boolean participating,
      NodeIdentity identity,
      WordRange area1,
      WordRange area2,
      String status,
      boolean overlap,
      Quality quality,
      int tokenWatchdogMillis,
      int minFrameIntervalMicros) {}

  /** A whole area, as runs of words in the order of their addresses. */
  record AreaMap(int number, int sizeWords, List<Run> runs) {}

  /**
   * Neighbouring words with one owner.
   *
   * @param owner 0 for none, 255 for several
   */
  record Run(int start, int size, int owner) {}

  record Client(
      String application,
      String address,
      String user,
      String role,
      String security,
      long sinceMillis,
      int monitoredItems) {}

  /** A certificate in use that expires within 30 days, or has expired. */
  record Expiring(CertificateExpiry.Kind kind, String subject, String day, boolean expired) {}

  static Status of(
      List<NetworkView> networks,
      NetworkView shown,
      View view,
      List<ConnectedClient> clients,
      List<CertificateExpiry> certificates,
      FaceStatus faces) {
    FaceStatus said = faces.said(view.say());
    Snapshot snapshot = shown.snapshot();
    return new Status(
        Version.text(),
        view.user(),
        networks.stream()
            .map(
                each ->
                    new Tab(
                        each.name(),
                        each.snapshot().self().ringHeard(),
                        each.alarms().unacknowledged()))
            .toList(),
        self(shown, snapshot.self(), view),
        snapshot.ring(),
        shown.cycles().points(),
        shown.tokenResponse(),
        TokenResponse.BOUNDS_MICROS,
        snapshot.nodes().stream().map(entry -> node(entry, snapshot)).toList(),
        SlaveRow.all(snapshot, view.say()),
        SlaveWatch.unasked(snapshot).values().stream().map(view.say()).toList(),
        Arrays.stream(Area.values()).map(area -> map(area, snapshot)).toList(),
        TagPage.of(shown, snapshot, view),
        shown.events().newestFirst().stream().map(row -> row.said(view.say())).toList(),
        clients.stream().map(Status::client).toList(),
        expiring(certificates, Instant.now()),
        said.mqtt(),
        said.ethernetIp());
  }

  private static List<Expiring> expiring(List<CertificateExpiry> certificates, Instant now) {
    return certificates.stream()
        .filter(certificate -> certificate.isDue(now))
        .map(
            due ->
                new Expiring(
                    due.kind(),
                    due.subject(),
                    LocalDate.ofInstant(due.expiresAt(), ZoneOffset.UTC).toString(),
                    now.isAfter(due.expiresAt())))
        .toList();
  }

  private static Self self(NetworkView network, OwnStatus own, View view) {
    NetworkSettings settings = network.settings();
    return new Self(
        settings.name(),
        settings.address().getHostAddress(),
        settings.node().node(),
        settings.node().monitor(),
        own.state(),
        own.ringHeard(),
        own.waitingForPeers(),
        own.addressOverlap(),
        own.tokenWatchdogError(),
        own.realTime(),
        own.rejoinDelayMillis(),
        own.messaging(),
        network.tags().retainProblem().map(view.say()).orElse(null),
        network.history().problem().map(view.say()).orElse(null),
        network.tags().alarms().problem().map(view.say()).orElse(null));
  }

  private static Node node(NodeEntry entry, Snapshot snapshot) {
    return new Node(
        entry.node(),
        entry.participating() && snapshot.self().ringHeard(),
        entry.identity(),
        entry.area1(),
        entry.area2(),
        entry.status().toString(),
        entry.link().overlap(),
        snapshot.quality(entry.node()),
        entry.tokenWatchdogMillis(),
        entry.minFrameIntervalMicros());
  }

  private static AreaMap map(Area area, Snapshot snapshot) {
    List<Run> runs = new ArrayList<>();
    int start = 0;
    for (int word = 1; word <= area.sizeWords(); word++) {
      int owner = snapshot.owner(area, start);
      if (word == area.sizeWords() || snapshot.owner(area, word) != owner) {
        runs.add(new Run(start, word - start, owner));
        start = word;
      }
    }
    return new AreaMap(area.number(), area.sizeWords(), runs);
  }

  private static Client client(ConnectedClient client) {
    return new Client(
        TagRow.cut(client.application()),
        client.address(),
        TagRow.cut(client.user()),
        client.role(),
        client.security(),
        client.connectedAt().toEpochMilli(),
        client.monitoredItems());
  }
}
