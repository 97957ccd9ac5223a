package flnet.gateway.opcua;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.tag.TagMap;
import flnet.gateway.core.tag.TagService;
import flnet.gateway.core.transport.Network;
import flnet.gateway.core.transport.NetworkSettings;
import flnet.gateway.keys.ServerKey;
import flnet.gateway.loopback.LoopbackRing;
import flnet.gateway.loopback.Ports;
import flnet.gateway.opcua.OpcUaSettings.Policy;
import flnet.gateway.opcua.security.CertificateFolder;
import flnet.gateway.opcua.security.Role;
import flnet.gateway.opcua.security.TestIdentity;
import flnet.gateway.opcua.security.TrustList;
import flnet.gateway.opcua.space.BrowseMemory;
import io.netty.channel.Channel;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.awaitility.core.ConditionFactory;
import org.eclipse.milo.opcua.sdk.client.DiscoveryClient;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.sdk.client.OpcUaClientConfig;
import org.eclipse.milo.opcua.sdk.client.OpcUaClientConfigBuilder;
import org.eclipse.milo.opcua.sdk.client.identity.AnonymousProvider;
import org.eclipse.milo.opcua.sdk.client.identity.IdentityProvider;
import org.eclipse.milo.opcua.sdk.client.identity.UsernameProvider;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.EndpointDescription;
import org.eclipse.milo.opcua.stack.transport.client.tcp.OpcTcpClientTransport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.LoggerFactory;

/** Gives each test a data folder, a server on loopback, clients for it, and what it has logged. */
abstract class ServerRig {
  static final ConditionFactory PATIENTLY = await().atMost(Duration.ofMinutes(1));
  static final IdentityProvider ANONYMOUS = new AnonymousProvider();
  private static final UInteger PATIENCE_MILLIS = uint(60_000);

  @TempDir Path data;
  final int port = Ports.claim();
  final TestIdentity scada = TestIdentity.client("scada");
  final List<String> log = new CopyOnWriteArrayList<>();
  final Deque<AutoCloseable> opened = new ArrayDeque<>();
  GatewayServer server;

  @BeforeEach
  final void captureLog() {
    AppenderBase<ILoggingEvent> appender =
        new AppenderBase<>() {
          @Override
          protected void append(ILoggingEvent event) {
            log.add(event.getLevel() + " " + event.getFormattedMessage());
          }
        };
    appender.start();
    ((Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME)).setLevel(Level.OFF);
    Logger ours = (Logger) LoggerFactory.getLogger("flnet");
    ours.setLevel(Level.INFO);
    ours.setAdditive(false);
    ours.addAppender(appender);
    opened.push(
        () -> {
          ours.detachAppender(appender);
          ours.setAdditive(true);
        });
  }

  @AfterEach
  final void closeAll() throws Exception {
    for (AutoCloseable each : opened) {
      each.close();
    }
  }

  /** The default settings, but on loopback. */
  OpcUaSettings defaults(String... hostnames) {
    return new OpcUaSettings(
        InetAddress.getLoopbackAddress(),
        port,
        List.of(hostnames),
        OpcUaSettings.DEFAULTS.security(),
        OpcUaSettings.DEFAULTS.anonymous());
  }

  OpcUaSettings unencrypted(Optional<Role> anonymous) {
    return new OpcUaSettings(
        InetAddress.getLoopbackAddress(), port, List.of(), List.of(Policy.NONE), anonymous);
  }

  OpcUaSettings with(
      OpcUaSettings base, List<OpcUaSettings.Mode> modes, BrowseMemory listed, URI... reverse) {
    return new OpcUaSettings(
        base.bind(),
        base.port(),
        base.hostnames(),
        base.security(),
        base.anonymous(),
        modes,
        listed,
        List.of(reverse));
  }

  /** The network line1, which is never started. */
  TagService silentNetwork() throws IOException {
    Network unstarted =
        new Network(
            new NetworkSettings(
                "line1", LoopbackRing.claim().address(10), NodeSettings.builder(10).build()));
    TagService tags = new TagService(unstarted, TagMap.EMPTY, data.resolve("retained"));
    opened.push(unstarted);
    opened.push(tags);
    return tags;
  }

  /** The server's first endpoint, as a client with other settings would have it. */
  EndpointDescription altered(
      String url,
      SecurityPolicy policy,
      MessageSecurityMode mode,
      UnaryOperator<ByteString> certificate) {
    EndpointDescription real = endpoint();
    return new EndpointDescription(
        url,
        real.getServer(),
        certificate.apply(real.getServerCertificate()),
        mode,
        policy.getUri(),
        real.getUserIdentityTokens(),
        real.getTransportProfileUri(),
        real.getSecurityLevel());
  }

  /** Passes the bytes of each socket on to the other, until one is closed. */
  static void join(Socket one, Socket other) {
    copy(one, other);
    copy(other, one);
  }

  private static void copy(Socket from, Socket to) {
    new Thread(
            () -> {
              try (to) {
                from.getInputStream().transferTo(to.getOutputStream());
              } catch (IOException e) {
                // One side has hung up.
              }
            })
        .start();
  }

  void start(OpcUaSettings settings, TagService... networks) throws IOException {
    ServerKey.putIn(data);
    startAsIs(settings, networks);
  }

  /** Starts a server that makes its own certificate if the data folder has none. */
  void startAsIs(OpcUaSettings settings, TagService... networks) throws IOException {
    server = new GatewayServer(settings, data, List.of(networks), List::of);
    opened.push(server);
    server.start();
  }

  TrustList trustList() throws IOException {
    return CertificateFolder.open(data).clients();
  }

  void trust(TestIdentity identity) throws IOException {
    trustList().trust(TestIdentity.pem(data, identity.certificate()));
  }

  static List<EndpointDescription> discover(String url) {
    return DiscoveryClient.getEndpoints(
            url, transport -> transport.setAcknowledgeTimeout(PATIENCE_MILLIS))
        .join();
  }

  EndpointDescription endpoint() {
    return discover("opc.tcp://127.0.0.1:" + port).get(0);
  }

  OpcUaClient connect(IdentityProvider user) throws UaException {
    return connect(endpoint(), scada, user, config -> {});
  }

  OpcUaClient connect(TestIdentity application) throws UaException {
    return connect(endpoint(), application, ANONYMOUS, config -> {});
  }

  OpcUaClient connect(
      EndpointDescription endpoint,
      TestIdentity application,
      IdentityProvider user,
      Consumer<OpcUaClientConfigBuilder> more)
      throws UaException {
    OpcUaClientConfigBuilder config =
        OpcUaClientConfig.builder()
            .setEndpoint(endpoint)
            .setApplicationUri("urn:test:client")
            .setApplicationName(LocalizedText.english("test client"))
            .setKeyPair(application.keys())
            .setCertificate(application.certificate())
            .setCertificateChain(application.chain().toArray(X509Certificate[]::new))
            .setIdentityProvider(user)
            .setRequestTimeout(PATIENCE_MILLIS)
            .setKeepAliveInterval(uint(600_000));
    more.accept(config);
    OpcUaClient client =
        OpcUaClient.create(
            config.build(), transport -> transport.setAcknowledgeTimeout(PATIENCE_MILLIS));
    try {
      client.connect();
    } catch (UaException e) {
      disconnect(client);
      throw e;
    }
    opened.push(() -> disconnect(client));
    return client;
  }

  static IdentityProvider user(String name) {
    return new UsernameProvider(name, name + "-password");
  }

  static Channel channel(OpcUaClient client) {
    return ((OpcTcpClientTransport) client.getTransport()).getChannelFsm().getChannel().join();
  }

  /** Waits for a line of the log or the audit log that has this text, and returns it. */
  String logged(String text) {
    PATIENTLY.untilAsserted(() -> assertThat(log).anyMatch(line -> line.contains(text)));
    return log.stream().filter(line -> line.contains(text)).findFirst().orElseThrow();
  }

  static void assertServed(OpcUaClient client) throws UaException {
    assertThat(
            client
                .readValue(0, TimestampsToReturn.Neither, NodeIds.Server_ServerStatus_State)
                .value()
                .value())
        .isEqualTo(0);
  }

  static void assertRefused(long status, ThrowingCallable attempt) {
    Throwable failure = catchThrowable(attempt);
    assertThat(failure).as("a refusal").isNotNull();
    assertThat(UaException.extractStatusCode(failure))
        .as("%s", failure)
        .contains(new StatusCode(status));
  }

  private static void disconnect(OpcUaClient client) {
    client
        .disconnectAsync()
        .exceptionally(failure -> client)
        .completeOnTimeout(client, 1, TimeUnit.SECONDS)
        .join();
  }
}
