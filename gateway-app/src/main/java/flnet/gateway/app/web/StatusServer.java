package flnet.gateway.app.web;

import flnet.gateway.app.config.WebSettings;
import flnet.gateway.core.Internal;
import flnet.gateway.core.tag.TagService;
import flnet.gateway.opcua.ConnectedClient;
import flnet.gateway.opcua.HostNames;
import flnet.gateway.opcua.security.CertificateExpiry;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Serves the status page, if it is enabled. */
@Internal
public final class StatusServer implements AutoCloseable {
  private final WebSettings settings;
  private final List<String> hostnames;
  private final List<TagService> networks;
  private final Supplier<List<ConnectedClient>> clients;
  private final Supplier<List<CertificateExpiry>> certificates;
  private @Nullable HttpListener listener;

  /**
   * Opens nothing until {@link #start}.
   *
   * @param hostnames the names by which a browser may reach this machine, besides its own name
   */
  public StatusServer(
      WebSettings settings,
      List<String> hostnames,
      List<TagService> networks,
      Supplier<List<ConnectedClient>> clients) {
    this(settings, hostnames, networks, clients, List::of);
  }

  /** As the other constructor, for a page that also tells when these certificates expire. */
  public StatusServer(
      WebSettings settings,
      List<String> hostnames,
      List<TagService> networks,
      Supplier<List<ConnectedClient>> clients,
      Supplier<List<CertificateExpiry>> certificates) {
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
    if (settings.enabled()) {
      HostCheck hosts =
          new HostCheck(Stream.concat(hostnames.stream(), Stream.of(HostNames.machine())).toList());
      Routes routes =
          new Routes(networks.stream().map(NetworkView::follow).toList(), clients, certificates);
      listener = HttpListener.open(address(), hosts, routes::get);
    }
  }

  /** Where a browser on this machine finds the page; empty if it is not enabled. */
  public Optional<String> url() {
    return settings.enabled() ? Optional.of(HttpListener.url(address())) : Optional.empty();
  }

  /** Closes every connection, within a second. */
  @Override
  public void close() {
    if (listener != null) {
      listener.close();
    }
  }

  private InetSocketAddress address() {
    return new InetSocketAddress(settings.bind(), settings.port());
  }
}
