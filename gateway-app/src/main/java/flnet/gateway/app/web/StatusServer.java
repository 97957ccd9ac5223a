package flnet.gateway.app.web;

import flnet.gateway.app.config.WebSettings;
import flnet.gateway.app.control.FaceStatus;
import flnet.gateway.app.pagetags.TagEditor;
import flnet.gateway.app.web.commissioning.Commissioning;
import flnet.gateway.app.web.http.HttpListener;
import flnet.gateway.app.web.http.Tls;
import flnet.gateway.app.web.route.Dispatcher;
import flnet.gateway.app.web.route.LoginRoutes;
import flnet.gateway.app.web.route.Logins;
import flnet.gateway.app.web.route.Route;
import flnet.gateway.core.Internal;
import flnet.gateway.core.history.History;
import flnet.gateway.core.tag.TagService;
import flnet.gateway.opcua.ConnectedClient;
import flnet.gateway.opcua.HostNames;
import flnet.gateway.opcua.security.CertificateExpiry;
import flnet.gateway.opcua.security.ServerCertificate;
import flnet.gateway.opcua.security.ServerSecurity;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.ssl.SslContext;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Serves the page, if it is enabled. */
@Internal
public final class StatusServer implements AutoCloseable {
  private final WebSettings settings;
  private final List<String> hostnames;
  private final List<TagService> networks;
  private final Supplier<List<ConnectedClient>> clients;
  private final Supplier<List<CertificateExpiry>> certificates;
  private final @Nullable Commissioning actions;
  private @Nullable HttpListener listener;
  private @Nullable Dispatcher dispatcher;
  private volatile @Nullable StatusRoutes status;

  /**
   * Makes a page that only shows the status, and on which nobody can log in. It opens nothing until
   * {@link #start}.
   *
   * @param hostnames the names by which a browser may reach this machine, besides its own name
   */
  public StatusServer(
      WebSettings settings,
      List<String> hostnames,
      List<TagService> networks,
      Supplier<List<ConnectedClient>> clients) {
    this(settings, hostnames, networks, clients, List::of, null);
  }

  /** As the other constructor, for a page that also tells when these certificates expire. */
  public StatusServer(
      WebSettings settings,
      List<String> hostnames,
      List<TagService> networks,
      Supplier<List<ConnectedClient>> clients,
      Supplier<List<CertificateExpiry>> certificates) {
    this(settings, hostnames, networks, clients, certificates, null);
  }

  /** Makes the whole page, with its logins and actions. */
  public StatusServer(WebSettings settings, Commissioning actions) {
    this(
        settings,
        actions.opcua().hostnames(),
        actions.networks().stream().map(TagEditor::service).toList(),
        actions.server()::clients,
        actions.server()::certificates,
        actions);
  }

  private StatusServer(
      WebSettings settings,
      List<String> hostnames,
      List<TagService> networks,
      Supplier<List<ConnectedClient>> clients,
      Supplier<List<CertificateExpiry>> certificates,
      @Nullable Commissioning actions) {
    this.actions = actions;
    this.certificates = certificates;
    this.settings = settings;
    this.hostnames = hostnames;
    this.networks = networks;
    this.clients = clients;
  }

  /**
   * Starts serving, if the page is enabled. Call it before the networks start, so that the page has
   * their first events. If this machine lacks the address, the server says so and keeps trying.
   *
   * @throws IOException if the port cannot be used; the message is for the user
   */
  public void start() throws IOException {
    if (!settings.enabled()) {
      return;
    }
    SslContext tls = settings.tls() ? tls() : null;
    History history = actions == null ? History.none() : actions.history();
    StatusRoutes shown =
        new StatusRoutes(
            networks.stream().map(each -> NetworkView.follow(each, history)).toList(),
            clients,
            certificates,
            actions == null ? () -> FaceStatus.NONE : actions.faces());
    status = shown;
    dispatcher = dispatcher(shown);
    List<String> names = Stream.concat(hostnames.stream(), Stream.of(HostNames.machine())).toList();
    listener = HttpListener.open(address(), tls, names, dispatcher::plan);
  }

  /**
   * Returns the metrics and each network's status by their files' names; none unless the page is
   * served.
   */
  public Map<String, String> statusFiles() {
    StatusRoutes shown = status;
    return shown == null ? Map.of() : shown.files();
  }

  /** Where a browser on this machine finds the page; empty if it is not enabled. */
  public Optional<String> url() {
    return settings.enabled()
        ? Optional.of(HttpListener.url(address(), settings.tls()))
        : Optional.empty();
  }

  /** Closes every connection, within a second. */
  @Override
  public void close() {
    if (listener != null) {
      listener.close();
    }
    if (dispatcher != null) {
      dispatcher.close();
    }
  }

  private Dispatcher dispatcher(StatusRoutes shown) {
    List<Route> routes = new ArrayList<>();
    Assets.load()
        .forEach((path, reply) -> routes.add(Route.open(HttpMethod.GET, path, call -> reply)));
    routes.add(Route.open(HttpMethod.GET, "/health", call -> shown.health()));
    routes.add(Route.look("/api/status", shown::status));
    Route metrics = Route.look("/metrics", call -> shown.metrics());
    Logins logins = null;
    if (actions != null) {
      ServerSecurity security = actions.server().security();
      logins = new Logins(security.passwords(), System::nanoTime);
      LoginRoutes login =
          new LoginRoutes(logins, security.command("user add NAME --role engineer"));
      routes.addAll(login.routes());
      routes.addAll(actions.routes(shown::files));
      metrics =
          settings.anonymous() ? metrics : login.forScrapers(metrics.path(), metrics.handler());
    }
    routes.add(metrics);
    return new Dispatcher(routes, logins, settings.anonymous());
  }

  private SslContext tls() throws IOException {
    if (settings.certificate().isPresent()) {
      return Tls.of(settings.certificate().get());
    }
    if (actions == null) {
      throw new IOException("This page has no certificate for HTTPS. Set web.certificate.");
    }
    ServerCertificate own = actions.server().security().own();
    return Tls.of(own.keys().getPrivate(), own.chain());
  }

  private InetSocketAddress address() {
    return new InetSocketAddress(settings.bind(), settings.port());
  }
}
