package flnet.gateway.app.web;

import flnet.gateway.core.table.OwnStatus;
import flnet.gateway.opcua.ConnectedClient;
import flnet.gateway.opcua.security.CertificateExpiry;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.QueryStringDecoder;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Supplier;

/** Maps the path of each request to its reply. */
final class Routes {
  private final Map<String, Reply> assets = Assets.load();
  private final List<NetworkView> networks;
  private final Supplier<List<ConnectedClient>> clients;
  private final Supplier<List<CertificateExpiry>> certificates;

  Routes(
      List<NetworkView> networks,
      Supplier<List<ConnectedClient>> clients,
      Supplier<List<CertificateExpiry>> certificates) {
    this.certificates = certificates;
    this.networks = networks;
    this.clients = clients;
  }

  Reply get(QueryStringDecoder target) {
    return switch (target.path()) {
      case "/health" -> health();
      case "/metrics" -> Metrics.of(networks, clients.get(), certificates.get());
      case "/api/status" -> status(target);
      default ->
          assets.getOrDefault(
              target.path(),
              Reply.text(HttpResponseStatus.NOT_FOUND, "There are /, /health and /metrics."));
    };
  }

  private Reply health() {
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

  private Reply status(QueryStringDecoder target) {
    String offset = parameter(target, "offset", "0");
    if (!offset.matches("[0-9]{1,9}")) {
      return Reply.text(HttpResponseStatus.BAD_REQUEST, "offset is a whole number from 0.");
    }
    // A page left open while its network was renamed goes on with the first one.
    String name = parameter(target, "network", "");
    NetworkView shown =
        networks.stream()
            .filter(each -> each.name().equals(name))
            .findFirst()
            .orElse(networks.get(0));
    return Reply.json(
        Status.of(
            networks,
            shown,
            parameter(target, "search", ""),
            Integer.parseInt(offset),
            clients.get(),
            certificates.get()));
  }

  private static String parameter(QueryStringDecoder target, String name, String otherwise) {
    return target.parameters().getOrDefault(name, List.of(otherwise)).get(0);
  }
}
