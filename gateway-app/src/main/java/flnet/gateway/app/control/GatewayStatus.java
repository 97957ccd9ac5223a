package flnet.gateway.app.control;

import flnet.gateway.core.Internal;
import flnet.gateway.core.history.History;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.remoteio.SlaveWatch;
import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.table.NodeState;
import flnet.gateway.core.table.OwnStatus;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagService;
import flnet.gateway.core.transport.NetworkSettings;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a gateway is. {@code status --json} prints it, so the names of its components are promised.
 *
 * @param healthy whether every ring is
 * @param since when the gateway started, in ISO 8601
 * @param clients how many OPC UA sessions are open
 * @param mqtt null if no broker is configured. It has no bearing on {@code healthy}.
 * @param ethernetIp null if no adapter is configured. It has no bearing on {@code healthy} either.
 */
@Internal
public record GatewayStatus(
    boolean running,
    boolean healthy,
    String version,
    long process,
    String since,
    String config,
    String dataDir,
    List<String> endpoints,
    @Nullable String statusPage,
    int clients,
    @Nullable BrokerStatus mqtt,
    @Nullable ScannerStatus ethernetIp,
    List<Ring> networks) {

  /** How one configured slave of remote I/O is. Its state is named as in OPC UA. */
  public record Slave(String name, int node, String state) {}

  /**
   * How one network is.
   *
   * @param healthy whether the gateway is in the ring or monitors it, and hears another node, as
   *     for {@code /health}
   * @param nodes the numbers of the ring's members
   * @param problems what an engineer should look at, a sentence each
   */
  public record Ring(
      String name,
      boolean healthy,
      NodeState state,
      String address,
      int node,
      List<Integer> nodes,
      double refreshCycleMillis,
      int tags,
      List<Slave> slaves,
      List<String> problems) {

    public static Ring of(TagService service, History history) {
      NetworkSettings settings = service.network().settings();
      Snapshot snapshot = service.network().snapshot();
      OwnStatus self = snapshot.self();
      List<Integer> members =
          snapshot.nodes().stream()
              .filter(entry -> self.ringHeard() && entry.participating())
              .map(NodeEntry::node)
              .toList();
      return new Ring(
          settings.name(),
          self.ringHeard(),
          self.state(),
          settings.address().getHostAddress(),
          settings.node().node(),
          members,
          self.ringHeard() ? snapshot.ring().refreshCycleMillis() : 0,
          service.tags().tags().size(),
          snapshot.slaves().map().slaves().stream()
              .map(
                  slave ->
                      new Slave(slave.name(), slave.node(), snapshot.slaves().state(slave).label()))
              .toList(),
          problems(service, snapshot, history));
    }

    private static List<String> problems(TagService service, Snapshot snapshot, History history) {
      OwnStatus self = snapshot.self();
      List<String> problems = new ArrayList<>();
      if (!self.ringHeard()) {
        problems.add(whyNotHeard(self.state()));
      }
      if (self.addressOverlap()) {
        problems.add(
            "The gateway gave up its areas, because they overlap another node's. Choose free words with flnet-gateway scan.");
      }
      if (self.tokenWatchdogError()) {
        problems.add(
            "The gateway has overrun its token watchdog. Raise token-watchdog, or take load off this machine.");
      }
      problems.addAll(SlaveWatch.problems(snapshot));
      service.retainProblem().ifPresent(problems::add);
      service.alarms().problem().ifPresent(problems::add);
      history.problem().ifPresent(problems::add);
      List<Tag> unstored = service.unstoredTags();
      if (!unstored.isEmpty()) {
        problems.add(UnstoredTags.describe(unstored));
      }
      return problems;
    }

    private static String whyNotHeard(NodeState state) {
      return switch (state) {
        case OFFLINE ->
            "The node is not started. Check that this machine has the network's address.";
        case JOINING ->
            "The node has found the ring, and is joining it. Ask again in a few seconds.";
        case DUPLICATE_NODE_NUMBER ->
            "Another node has the gateway's number. Choose a free one with flnet-gateway scan.";
        case TOKEN_MODE_MISMATCH ->
            "The ring uses token mode 0, which the gateway does not join. Set mode = monitor.";
        case TURN_TOO_LONG ->
            "The gateway's turn would not fit its token watchdog. Raise token-watchdog, or send fewer words.";
        default ->
            "No ring is heard. Unless the gateway has just started, check the cable, the address and the firewall.";
      };
    }
  }
}
