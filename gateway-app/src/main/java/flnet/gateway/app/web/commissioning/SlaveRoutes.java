package flnet.gateway.app.web.commissioning;

import flnet.gateway.app.web.http.Reply;
import flnet.gateway.app.web.route.Call;
import flnet.gateway.app.web.route.Route;
import flnet.gateway.core.access.Result;
import flnet.gateway.core.access.Role;
import flnet.gateway.core.remoteio.SlaveWatch;
import flnet.gateway.core.slave.Slave;
import flnet.gateway.core.transport.Network;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutionException;

/** Starts and stops a slave of remote I/O, as its OPC UA methods do. */
final class SlaveRoutes {
  private static final String FOLDER = "/RemoteIo/";

  private final Networks networks;

  SlaveRoutes(Networks networks) {
    this.networks = networks;
  }

  /** Each route checks the role itself, so that a denial is audited with the slave. */
  List<Route> routes() {
    return List.of(
        Route.post("/api/slaves/run", Role.VIEWER, call -> command(call, true)).audited("call"),
        Route.post("/api/slaves/stop", Role.VIEWER, call -> command(call, false)).audited("call"));
  }

  private Reply command(Call call, boolean run) throws InterruptedException {
    String path = Networks.path(call.body().text("slave"));
    call.about(Networks.nodeId(path + (run ? "/Run" : "/Stop")), List.of());
    call.require(run ? SlaveWatch.TO_RUN : SlaveWatch.TO_OPERATE);
    Network network = networks.ofPath(path).map(found -> found.service().network()).orElse(null);
    Slave slave =
        network == null
            ? null
            : network.settings().node().slaves().stream()
                .filter(each -> path.equals(network.settings().name() + FOLDER + each.name()))
                .findFirst()
                .orElse(null);
    if (network == null || slave == null) {
      return Outcome.failed(
          call,
          Result.NODE_ID_UNKNOWN,
          "There is no such slave. Name one like line1/RemoteIo/Valves.");
    }
    try {
      network.commandSlave(slave, run).get();
      return Outcome.good();
    } catch (ExecutionException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      return Outcome.failed(call, Result.of(cause), String.valueOf(cause.getMessage()));
    }
  }
}
