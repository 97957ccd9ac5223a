package flnet.gateway.opcua;

import flnet.gateway.core.Internal;
import flnet.gateway.core.history.History;
import flnet.gateway.core.tag.TagService;
import flnet.gateway.core.transport.AddressWait;
import flnet.gateway.opcua.milo.Eviction;
import flnet.gateway.opcua.milo.HistoryCapabilities;
import flnet.gateway.opcua.milo.MiloServer;
import flnet.gateway.opcua.milo.Overload;
import flnet.gateway.opcua.milo.ServerObject;
import flnet.gateway.opcua.milo.connection.Handshakes;
import flnet.gateway.opcua.milo.connection.Listener;
import flnet.gateway.opcua.milo.connection.Pipelines;
import flnet.gateway.opcua.milo.connection.ReverseConnector;
import flnet.gateway.opcua.milo.service.Endpoints;
import flnet.gateway.opcua.security.Caller;
import flnet.gateway.opcua.security.CertificateExpiry;
import flnet.gateway.opcua.security.CertificateFolder;
import flnet.gateway.opcua.security.Certificates;
import flnet.gateway.opcua.security.LogText;
import flnet.gateway.opcua.security.ServerCertificate;
import flnet.gateway.opcua.security.ServerSecurity;
import flnet.gateway.opcua.security.UserFile;
import flnet.gateway.opcua.security.Warnings;
import flnet.gateway.opcua.space.GatewayNamespace;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.subscriptions.Subscription;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The OPC UA server over the gateway's networks. */
public final class GatewayServer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(GatewayServer.class);
  private static final Duration CHECK_INTERVAL = Duration.ofSeconds(2);
  private static final Duration CLOSE_TIME = Duration.ofMillis(1_800);

  private record Running(
      MiloServer server,
      GatewayNamespace namespace,
      Pipelines pipelines,
      AddressWait address,
      ServerSecurity security) {}

  private final OpcUaSettings settings;
  private final Path dataDir;
  private final List<TagService> networks;
  private final Supplier<List<String>> reloadTags;
  private final Listener listener;
  private final Warnings warnings = new Warnings(GatewayServer.class);
  private final ScheduledExecutorService upkeep =
      Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("opcua-upkeep", true));
  private final AtomicReference<@Nullable Running> running = new AtomicReference<>();
  private volatile History history = History.none();
  private volatile String configArgument = "FILE";

  private volatile List<CertificateExpiry> certificates = List.of();

  /**
   * Opens nothing until {@link #start}.
   *
   * @param dataDir holds the certificates and the users
   * @param reloadTags reloads the tag maps and returns the errors, none on success
   */
  public GatewayServer(
      OpcUaSettings settings,
      Path dataDir,
      List<TagService> networks,
      Supplier<List<String>> reloadTags) {
    this.settings = settings;
    this.dataDir = dataDir;
    this.networks = List.copyOf(networks);
    this.reloadTags = reloadTags;
    listener = new Listener(new InetSocketAddress(settings.bind(), settings.port()));
  }

  /**
   * Does the part of a server's start that needs no settings. A caller may run it on another thread
   * while it reads them, and lets it finish before it makes the server.
   */
  public static void preload() {
    MiloServer.preload();
  }

  /** Has the server record its events in a history, and serve that. Call it before start. */
  @Internal
  public void use(History recorded) {
    history = recorded;
  }

  /** Names the configuration file in the commands that the log suggests. Call before start. */
  public void configFile(Path file) {
    String path = file.toAbsolutePath().normalize().toString();
    configArgument = path.matches("[\\w/\\\\:.-]+") ? path : '"' + path + '"';
  }

  /**
   * Begins to serve, making the server certificate if there is none. If this machine lacks the bind
   * address, the server says so and keeps trying.
   *
   * @throws IOException with a message for the user
   */
  public void start() throws IOException {
    CertificateFolder folder = CertificateFolder.open(dataDir);
    ServerCertificate own = ownCertificate(folder);
    UserFile users = new UserFile(dataDir);
    ServerSecurity security = new ServerSecurity(own, folder.clients(), users, this::command);
    long maxBytes = Runtime.getRuntime().maxMemory();
    Overload overload =
        new Overload(Overload::collectedBytes, maxBytes, this::itemCount, warnings::warn);
    MiloServer server = new MiloServer(settings, own, security);
    ServerObject.describe(server, networks);
    HistoryCapabilities.describe(server, history);
    GatewayNamespace namespace =
        new GatewayNamespace(
            server,
            networks,
            reloadTags,
            overload::slowsSampling,
            settings.browseMemory(),
            history);
    Handshakes handshakes = new Handshakes(settings, own.certificate(), security);
    server.serve(namespace, overload, handshakes);
    namespace.startup();
    server.startup().join();
    Pipelines pipelines = new Pipelines(server, handshakes);
    AddressWait address =
        AddressWait.on(
            upkeep,
            settings.bind(),
            "opcua.bind",
            () -> listen(pipelines),
            problem -> LOG.warn("OPC UA is not served yet. {}", problem));
    running.set(new Running(server, namespace, pipelines, address, security));
    try {
      address.start();
    } catch (IOException e) {
      close();
      throw e;
    }
    for (URI client : settings.reverseConnect()) {
      new ReverseConnector(
              client,
              pipelines,
              own.applicationUri(),
              endpointUrls().get(0),
              server.getExecutorService())
          .start();
    }
    watchCertificates(security, server, namespace);
    warnOfAccess(users);
    warnOfCertificate(own);
    every(Duration.ofDays(1), () -> warnOfCertificate(own));
    every(CHECK_INTERVAL, () -> security.closeWithdrawn(server.getSessionManager()));

    every(
        Overload.CHECK_INTERVAL,
        () -> {
          if (overload.check()) {
            closeLargestSession(maxBytes);
          }
        });
  }

  /** Where clients can connect, the most useful first. */
  public List<String> endpointUrls() {
    return HostNames.advertised(settings).stream()
        .map(host -> Endpoints.url(host, settings.port()))
        .toList();
  }

  /** The sessions that are open now, the oldest first. */
  public List<ConnectedClient> clients() {
    Running now = running.get();
    return now == null
        ? List.of()
        : now.server().getSessionManager().getAllSessions().stream()
            .filter(session -> session.getIdentity() != null)
            .map(GatewayServer::describe)
            .sorted(Comparator.comparing(ConnectedClient::connectedAt))
            .toList();
  }

  /** The certificates in use, the first to expire first, as of a few seconds ago. */
  public List<CertificateExpiry> certificates() {
    return certificates;
  }

  /**
   * The server's certificate, trust and users, which the page shares. The server must be running.
   */
  @Internal
  public ServerSecurity security() {
    return Objects.requireNonNull(running.get(), "the server is not running").security();
  }

  /** Closes every connection, within 2 s. */
  @Override
  public void close() {
    Running last = running.getAndSet(null);
    if (last != null) {
      last.address().close();
    }
    upkeep.shutdown();
    if (last != null) {
      Thread closing =
          new Thread(
              () -> {
                last.pipelines().close();
                // Sessions first, so that their items leave a namespace that still runs.
                last.server().shutdown().join();
                last.namespace().shutdown();
              },
              "opcua-close");
      closing.setDaemon(true);
      closing.start();
      try {
        closing.join(CLOSE_TIME.toMillis());
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /**
   * Closes the session whose items take the most heap, unless that is under 2% of {@code
   * heapBytes}.
   */
  void closeLargestSession(long heapBytes) {
    Running now = running.get();
    if (now != null) {
      Eviction.closeLargest(now.server(), heapBytes, warnings::warn);
    }
  }

  long itemCount() {
    Running now = running.get();
    return now == null ? 0 : now.server().getMonitoredItemCount().get();
  }

  private ServerCertificate ownCertificate(CertificateFolder folder) throws IOException {
    Optional<ServerCertificate> stored = folder.own();
    if (stored.isPresent()) {
      return stored.get();
    }
    ServerCertificate made = folder.renew(HostNames.machine(), HostNames.certified(settings));
    LOG.info(
        "Made the server certificate {}, thumbprint {}",
        folder.publicFile(),
        Certificates.thumbprint(made.certificate()));
    return made;
  }

  private AddressWait.Outcome listen(Pipelines pipelines) throws IOException {
    if (!AddressWait.canListenOn(settings.bind())) {
      return AddressWait.Outcome.NO_ADDRESS;
    }
    listener.open(pipelines);
    LOG.info(
        "Serving OPC UA on {} with {}{}",
        String.join(", ", endpointUrls()),
        settings.security().stream()
            .map(OpcUaSettings.Policy::key)
            .collect(Collectors.joining(", ")),
        settings.modes().contains(OpcUaSettings.Mode.SIGN)
            ? "; opcua.modes permits Sign, which does not encrypt"
            : "");
    return AddressWait.Outcome.DONE;
  }

  private void warnOfAccess(UserFile users) {
    if (settings.security().contains(OpcUaSettings.Policy.NONE)) {
      LOG.warn(
          "opcua.security lists None: {} can connect without a trusted certificate or encryption{}.",
          settings.bind().isLoopbackAddress()
              ? "any program on this machine"
              : "anyone who reaches port " + settings.port(),
          settings
              .anonymous()
              .map(role -> ", and is " + role.key() + " without a password")
              .orElse(""));
    }
    try {
      if (users.roles().isEmpty() && settings.anonymous().isEmpty()) {
        LOG.warn(
            "No client can log in: opcua.anonymous is none and there is no user. Add one with: {}",
            command("user add NAME --role viewer"));
      }
    } catch (IOException e) {
      LOG.warn("No user can log in. {}", e.getMessage());
    }
  }

  private void watchCertificates(
      ServerSecurity security, MiloServer server, GatewayNamespace namespace) {
    ExpiryWatch watch =
        new ExpiryWatch(
            (certificate, now) -> {
              String warning = certificate.warning(now, this::command);
              namespace.warnOfExpiry(certificate, warning);
              // The server's own certificate has an earlier warning in the log.
              if (certificate.kind() != CertificateExpiry.Kind.SERVER) {
                LOG.warn("{}", warning);
              }
            });
    Runnable check =
        () -> {
          try {
            certificates = security.expiries(server.getSessionManager());
            namespace.keepWarnings(watch.check(certificates, Instant.now()));
          } catch (IOException e) {
            warnings.warn("Cannot tell when the trusted certificates expire. " + e.getMessage());
          }
        };
    check.run();
    every(CHECK_INTERVAL, check);
  }

  private void warnOfCertificate(ServerCertificate own) {
    own.problems(
            HostNames.machine(),
            HostNames.advertised(settings),
            Instant.now(),
            command("cert renew"))
        .forEach(LOG::warn);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // failures are logged, and close() ends the task
  private void every(Duration interval, Runnable task) {
    upkeep.scheduleWithFixedDelay(
        () -> {
          try {
            task.run();
          } catch (RuntimeException e) {
            warnings.warn(
                "A periodic check of the OPC UA server failed, and will be repeated: " + e);
          }
        },
        interval.toMillis(),
        interval.toMillis(),
        TimeUnit.MILLISECONDS);
  }

  private String command(String words) {
    return "flnet-gateway " + words + " --config " + configArgument;
  }

  private static ConnectedClient describe(Session session) {
    Caller caller = Caller.of(session);
    List<Subscription> subscriptions = session.getSubscriptionManager().getSubscriptions();
    return new ConnectedClient(
        Objects.requireNonNullElse(session.getClientDescription().getApplicationName().text(), ""),
        LogText.address(caller.address()),
        caller.user(),
        caller.role().key(),
        LogText.security(session),
        session.getConnectionTime().getJavaInstant(),
        subscriptions.size(),
        subscriptions.stream()
            .mapToInt(subscription -> subscription.getMonitoredItems().size())
            .sum());
  }
}
