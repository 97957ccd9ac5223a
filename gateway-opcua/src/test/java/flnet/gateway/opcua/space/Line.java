package flnet.gateway.opcua.space;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import flnet.gateway.core.history.History;
import flnet.gateway.core.history.HistorySettings;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.sim.SimulatedPlc;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import flnet.gateway.core.tag.TagService;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.core.transport.Network;
import flnet.gateway.core.transport.NetworkSettings;
import flnet.gateway.core.wire.Area;
import flnet.gateway.keys.ServerKey;
import flnet.gateway.loopback.LoopbackRing;
import flnet.gateway.loopback.Ports;
import flnet.gateway.opcua.GatewayServer;
import flnet.gateway.opcua.OpcUaSettings;
import flnet.gateway.opcua.security.Role;
import flnet.gateway.opcua.security.UserFile;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.ShortBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.awaitility.core.ConditionFactory;
import org.eclipse.milo.opcua.sdk.client.identity.AnonymousProvider;
import org.eclipse.milo.opcua.sdk.client.identity.UsernameProvider;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.channel.EncodingLimits;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.LoggerFactory;

/**
 * A ring on loopback for one test class, and an engineer's client. The PLC is node 1, with area 2
 * words 0 to 1023. The gateway is node 10, with area 1 words 64 to 67 and area 2 words 1024 to
 * 1087.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class Line {
  static final ConditionFactory PATIENTLY =
      await()
          .atMost(Duration.ofMinutes(1))
          .pollDelay(Duration.ZERO)
          .pollInterval(Duration.ofMillis(10));

  /** Long enough for a busy machine's pauses. */
  private static final int WATCHDOG_MILLIS = 255;

  final List<String> log = new CopyOnWriteArrayList<>();
  volatile Supplier<List<String>> reload = List::of;
  SimulatedPlc plc;
  TagService service;
  Client client;

  private final Deque<AutoCloseable> opened = new ArrayDeque<>();
  private final LoopbackRing ring = LoopbackRing.claim();
  private final int port = Ports.claim();
  private Path data;

  abstract List<Tag> tags();

  NodeSettings.Builder gateway() {
    return NodeSettings.builder(10).area1(64, 4).area2(1024, 64);
  }

  @BeforeAll
  void startLine(@TempDir Path folder) throws Exception {
    data = folder;
    captureLog();
    ServerKey.putIn(data);
    Network network = opened(new Network(onLoopback(gateway())));
    service = opened(new TagService(network, new TagMap(tags()), data.resolve("retain")));
    service.start();
    formRing(network);
    History history =
        opened(new History(HistorySettings.DEFAULTS, data.resolve("history"), List.of(service)));
    GatewayServer server =
        opened(
            new GatewayServer(
                new OpcUaSettings(
                    InetAddress.getLoopbackAddress(),
                    port,
                    List.of(),
                    List.of(OpcUaSettings.Policy.NONE),
                    Optional.of(Role.ENGINEER)),
                data,
                List.of(service),
                () -> reload.get()));
    server.use(history);
    server.start();
    history.start();
    if (tags().stream().anyMatch(tag -> tag.alarm() != null)) {
      service.alarms().start(data.resolve("alarms"));
      opened(service.alarms()::stop);
    }
    client = opened(new Client(port, new AnonymousProvider()));
    client.awaitValue("Memory/Area2/0", ushort(0));
  }

  void formRing(Network gateway) throws IOException {
    gateway.start();
    startPlcs();
  }

  void startPlcs() throws IOException {
    plc = startPlc(SimulatedPlc.settings(1, "PRESS").area1(0, 4).area2(0, 1024));
  }

  @AfterAll
  void stopLine() throws Exception {
    for (AutoCloseable each : opened) {
      each.close();
    }
  }

  SimulatedPlc startPlc(NodeSettings.Builder settings) throws IOException {
    SimulatedPlc started = opened(new SimulatedPlc(onLoopback(settings)));
    started.start();
    return started;
  }

  Client connect(Role role) throws IOException, UaException {
    UserFile users = new UserFile(data);
    String password = role.key() + "-password";
    if (!users.roles().containsKey(role.key())) {
      users.add(role.key(), role, password);
    }
    return opened(new Client(port, new UsernameProvider(role.key(), password)));
  }

  /** An engineer's client that takes no larger message than this. */
  Client connectSmall(int maxMessageBytes) throws UaException {
    return opened(
        new Client(
            port, new AnonymousProvider(), new EncodingLimits(65_535, 0, maxMessageBytes, 64)));
  }

  /** Sets the PLC's words in area 2, for one turn. */
  void plcSends(int word, int... values) {
    plc.network().preset(List.of(CyclicWrite.words(Area.TWO, word, shorts(values))));
  }

  /** Has the PLC send words in area 2, and returns after the turn that has carried them. */
  void plcSendsTurn(int word, int... values) {
    PATIENTLY
        .ignoreExceptions()
        .untilAsserted(
            () ->
                plc.network()
                    .write(List.of(CyclicWrite.words(Area.TWO, word, shorts(values))))
                    .join());
  }

  void awaitAtPlc(int word, int... values) {
    PATIENTLY.untilAsserted(
        () ->
            assertThat(plc.network().snapshot().words(Area.TWO, word, values.length))
                .isEqualTo(shorts(values)));
  }

  static Address.Cyclic cyclic(int word) {
    return new Address.Cyclic(Area.TWO, word, 0);
  }

  static Tag.Builder tag(String path, int word, TagType type) {
    return Tag.builder(path, cyclic(word), Format.of(type));
  }

  private static short[] shorts(int... values) {
    ShortBuffer words = ShortBuffer.allocate(values.length);
    Arrays.stream(values).forEach(value -> words.put((short) value));
    return words.array();
  }

  NetworkSettings onLoopback(NodeSettings.Builder builder) {
    NodeSettings node = builder.tokenWatchdogMillis(WATCHDOG_MILLIS).build();

    return new NetworkSettings(
        node.node() == 10 ? "line" : "plc" + node.node(), ring.address(node.node()), node);
  }

  private <T extends AutoCloseable> T opened(T resource) {
    opened.push(resource);
    return resource;
  }

  private void captureLog() {
    AppenderBase<ILoggingEvent> lines =
        new AppenderBase<>() {
          @Override
          protected void append(ILoggingEvent event) {
            log.add(event.getFormattedMessage());
          }
        };
    lines.start();
    ((Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME)).setLevel(Level.OFF);
    Logger gateway = (Logger) LoggerFactory.getLogger("flnet");
    gateway.setLevel(Level.INFO);
    gateway.setAdditive(false);
    gateway.addAppender(lines);
    opened(() -> gateway.detachAppender(lines));
  }
}
