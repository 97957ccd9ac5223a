package flnet.gateway.app.web;

import flnet.gateway.app.control.FaceStatus;
import flnet.gateway.app.file.FilePaths;
import flnet.gateway.app.web.http.Reply;
import flnet.gateway.app.web.route.Call;
import flnet.gateway.app.web.route.Login;
import flnet.gateway.core.table.OwnStatus;
import flnet.gateway.opcua.ConnectedClient;
import flnet.gateway.opcua.security.CertificateExpiry;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** The routes that tell how the gateway and its rings are. They answer from snapshots. */
final class StatusRoutes {
  private static final int MAX_OFFSET = 999_999_999;

  private final List<NetworkView> networks;
  private final Supplier<List<ConnectedClient>> clients;
  private final Supplier<List<CertificateExpiry>> certificates;
  private final Supplier<FaceStatus> faces;

  StatusRoutes(
      List<NetworkView> networks,
      Supplier<List<ConnectedClient>> clients,
      Supplier<List<CertificateExpiry>> certificates,
      Supplier<FaceStatus> faces) {
    this.faces = faces;
    this.certificates = certificates;
    this.networks = networks;
    this.clients = clients;
  }

  Reply health() {
    boolean healthy = true;
    StringJoiner lines = new StringJoiner("\n");
    for (NetworkView network : networks) {
      OwnStatus self = network.snapshot().self();
      healthy &= self.ringHeard();
      boolean deaf = self.inRing() && !self.ringHeard();
      lines.add(network.name() + ": " + self.state() + (deaf ? ", but the ring is not heard" : ""));
    }
    return Reply.text(
        healthy ? HttpResponseStatus.OK : HttpResponseStatus.SERVICE_UNAVAILABLE, lines.toString());
  }

  Reply metrics() {
    return Metrics.of(networks, clients.get(), certificates.get(), faces.get());
  }

  Reply status(Call call) {
    // A page left open while its network was renamed goes on with the first one.
    String name = call.request().parameter("network");
    return status(
        networks.stream()
            .filter(each -> each.name().equals(name))
            .findFirst()
            .orElse(networks.get(0)),
        new Status.View(
            call.request().parameter("search"),
            call.number("offset", MAX_OFFSET),
            call.optionalLogin().map(Login::name).orElse(null),
            call::say));
  }

  /**
   * Returns the metrics and each network's status, by the names that they have in a support file.
   */
  Map<String, String> files() {
    Map<String, String> files = new TreeMap<>();
    files.put("metrics.txt", new String(metrics().body(), StandardCharsets.UTF_8));
    for (NetworkView network : networks) {
      Reply status = status(network, new Status.View("", 0, null, UnaryOperator.identity()));
      files.put(
          FilePaths.nameFor(network.name()) + ".json",
          new String(status.body(), StandardCharsets.UTF_8));
    }
    return files;
  }

  private Reply status(NetworkView shown, Status.View view) {
    return Reply.json(
        Status.of(networks, shown, view, clients.get(), certificates.get(), faces.get()));
  }
}
