package flnet.gateway.app.web.commissioning;

import flnet.gateway.app.web.http.Reply;
import flnet.gateway.app.web.route.Call;
import flnet.gateway.app.web.route.Lane;
import flnet.gateway.app.web.route.RefusalException;
import flnet.gateway.app.web.route.Route;
import flnet.gateway.core.access.Role;
import flnet.gateway.opcua.GatewayServer;
import flnet.gateway.opcua.OpcUaSettings;
import flnet.gateway.opcua.security.Certificates;
import flnet.gateway.opcua.security.RefusedClients;
import flnet.gateway.opcua.security.ServerSecurity;
import flnet.gateway.opcua.security.TrustList;
import flnet.gateway.opcua.space.model.Names;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.io.IOException;
import java.security.cert.X509Certificate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tells how to connect an OPC UA client and why one was refused, and changes which are trusted. */
final class ClientRoutes {
  /** A certificate. {@code authority} says that trusting it admits all that it has issued. */
  private record Shown(
      String thumbprint, String subject, String uri, String lastDay, boolean authority) {
    static Shown of(X509Certificate certificate) {
      return new Shown(
          Certificates.thumbprint(certificate),
          TagRow.cut(certificate.getSubjectX500Principal().getName()),
          TagRow.cut(Certificates.applicationUri(certificate).orElse("")),
          Certificates.day(certificate.getNotAfter()).toString(),
          Certificates.isAuthority(certificate));
    }
  }

  /**
   * What a client needs. {@code anonymous} is the role of one with no user name, or null if it is
   * refused.
   */
  private record State(
      List<String> endpoints,
      String namespace,
      List<String> policies,
      List<String> modes,
      @Nullable String anonymous,
      Shown own,
      List<RefusedClients.Entry> refused,
      List<Shown> waiting,
      List<Shown> trusted) {}

  private record Done(String thumbprint) {}

  private interface Change {
    void make(TrustList list, String thumbprint) throws IOException;
  }

  private final GatewayServer server;
  private final OpcUaSettings settings;

  ClientRoutes(GatewayServer server, OpcUaSettings settings) {
    this.server = server;
    this.settings = settings;
  }

  List<Route> routes() {
    return List.of(
        Route.look("/api/clients", this::state).on(Lane.READING),
        Route.look("/api/certificate", call -> certificate()),
        Route.post("/api/trust", Role.ENGINEER, call -> change(call, TrustList::trust))
            .audited("trust"),
        Route.post("/api/untrust", Role.ENGINEER, call -> change(call, TrustList::remove))
            .audited("untrust"));
  }

  private Reply state(Call call) throws IOException {
    ServerSecurity security = server.security();
    return Reply.json(
        new State(
            server.endpointUrls(),
            Names.URI,
            settings.security().stream().map(OpcUaSettings.Policy::key).toList(),
            settings.modes().stream().map(OpcUaSettings.Mode::key).toList(),
            settings.anonymous().map(role -> role.key()).orElse(null),
            Shown.of(security.own().certificate()),
            security.refused().newestFirst().stream()
                .map(
                    each ->
                        new RefusedClients.Entry(
                            each.address(),
                            TagRow.cut(each.client()),
                            each.thumbprint(),
                            call.say(each.reason()),
                            each.unknown(),
                            each.lastMillis(),
                            each.count()))
                .toList(),
            security.clients().quarantined().stream().map(Shown::of).toList(),
            security.clients().trusted().stream().map(Shown::of).toList()));
  }

  private Reply certificate() {
    byte[] der = Certificates.encoded(server.security().own().certificate());
    return new Reply(HttpResponseStatus.OK, "application/pkix-cert", der)
        .savedAs("flnet-gateway.der");
  }

  private Reply change(Call call, Change change) throws IOException {
    String given = call.body().text("thumbprint");
    call.about(given, null);
    String thumbprint =
        TrustList.parseThumbprint(given)
            .orElseThrow(
                () ->
                    RefusalException.badInput(
                        "A thumbprint has 40 hexadecimal digits. Give all of them."));
    call.about(thumbprint, null);
    try {
      change.make(server.security().clients(), thumbprint);
    } catch (IllegalArgumentException e) {
      throw RefusalException.notFound(
          "No certificate has this thumbprint any more. Have the client connect again.");
    }
    return Reply.json(new Done(thumbprint));
  }
}
