package flnet.gateway.dist;

import static org.awaitility.Awaitility.await;

import flnet.gateway.loopback.Ports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.AfterTestExecutionCallback;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/**
 * Gives each test two network namespaces and a veth pair between them. One is the gateway's host.
 * The other is the plant: a bridge for a switch, and on it simulated PLCs 1 and 2, a process each.
 */
abstract class OnCable {
  static final int GATEWAY_NODE = 10;
  static final String GATEWAY_ADDRESS = "192.168.250.10";
  static final String ADDRESS_ON_RING = GATEWAY_ADDRESS + "/24 broadcast + dev ring";
  static final String GATEWAY_MAC = "02:00:00:00:00:0a";
  static final Duration PLC_WATCHDOG = Duration.ofMillis(200);
  static final String OUTPUT = "line1/Tags/Output";

  /** At the priority that the systemd unit gives it. */
  static final Launcher PRODUCT = Launcher.built().through("nice", "-n", "-10");

  private static final String CONFIGURATION =
      """
      networks.line1 {
        address = %s
        %s
      }
      opcua { bind = 127.0.0.1, port = %d, security = [None], anonymous = engineer }
      web.enabled = false
      """;

  Path folder;
  Namespace host;
  Namespace plant;
  final Map<Integer, Launched> plcs = new HashMap<>();
  String javaOptions = "";
  Launched gateway;
  UaClient client;

  @RegisterExtension
  final AfterTestExecutionCallback logOnFailure =
      test -> {
        if (test.getExecutionException().isPresent() && gateway != null) {
          System.err.println(gateway.output());
        }
      };

  private final Deque<AutoCloseable> opened = new ArrayDeque<>();

  @BeforeEach
  void plugIn(@TempDir Path temporary) {
    folder = temporary;
    host = closedLater(new Namespace());
    plant = closedLater(new Namespace());
    // With no IPv6 address, the host's kernel sends nothing of its own accord.
    host.ip(
        """
        link set lo up
        link add name ring address %s type veth peer name cable netns %s
        link set ring addrgenmode none
        address add %s
        link set ring up"""
            .formatted(GATEWAY_MAC, plant.name, ADDRESS_ON_RING));
    // A second port keeps the switch up while the cable is out, and takes in background traffic.
    plant.ip(
        """
        link set lo up
        link add name switch type bridge
        link add name noise type veth peer name uplink
        link set cable master switch up
        link set uplink master switch up
        link set noise arp off up
        address add 192.168.250.1/24 broadcast + dev switch
        address add 192.168.250.2/24 broadcast + dev switch
        link set switch up""");
    startPlc(1);
    startPlc(2);
  }

  @AfterEach
  void unplug() throws Exception {
    try (AutoCloseable last = opened.poll()) {
      if (last != null) {
        unplug();
      }
    }
  }

  void startPlc(int node) {
    String address = "192.168.250." + node;
    long watchdog = PLC_WATCHDOG.toMillis();
    plcs.put(
        node, plant.start(PRODUCT, "simulate", "--address", address, "--token-watchdog", watchdog));
  }

  /** Starts the gateway as a member. The frame interval keeps the ring from using a whole core. */
  void startMember(int watchdogMillis) throws IOException, UaException {
    startGateway(
        """
        token-watchdog = %dms
        min-frame-interval = 2ms
        area2 { start = 8000, size = 16 }
        tags.Output { area = 2, word = 8000, type = int16, writable = true }"""
            .formatted(watchdogMillis));
  }

  void join(int watchdogMillis) throws IOException, UaException {
    startMember(watchdogMillis);
    awaitWholeRing();
  }

  /** Starts the gateway with these keys in its network's block, and connects the client. */
  void startGateway(String keys) throws IOException, UaException {
    int port = Ports.claim();
    Path config = folder.resolve("gateway.conf");
    Files.writeString(config, CONFIGURATION.formatted(GATEWAY_ADDRESS, keys, port));
    gateway = host.start(PRODUCT.with("JAVA_OPTS", javaOptions), "run", "--config", config);

    // The client gets in through a socket file, so that no interface leads out of the namespaces.
    Path door = folder.resolve(port + ".socket");
    Launcher socat = Launcher.of("socat", "-d", "-d");
    host.start(socat, "UNIX-LISTEN:" + door + ",fork", "TCP:127.0.0.1:" + port + ",nodelay")
        .awaitLine("listening");
    closedLater(socat.start("TCP-LISTEN:" + port + ",bind=127.0.0.1,fork,nodelay", "UNIX:" + door))
        .awaitLine("listening");
    gateway.awaitLine(Site.RUNNING);
    client = closedLater(new UaClient(port));
  }

  /** Waits until both PLCs' data is Good and a write of the gateway's goes out. */
  void awaitWholeRing() {
    client.awaitWrite(OUTPUT, (short) 1);
    client.awaitGood(data(1));
    client.awaitGood(data(2));
  }

  /** A PLC's cyclic data, which keeps changing. */
  static String data(int node) {
    return "line1/Nodes/" + node + "/Area2";
  }

  /** Waits for two more Good values, so that it is not just the status which has come back. */
  static void awaitFlowing(List<DataValue> subscription) {
    int before = UaClient.good(subscription).size();
    await("new values")
        .atMost(Launched.PATIENCE)
        .until(() -> UaClient.good(subscription).size() >= before + 2);
  }

  long counter(String name) {
    return ((Number) client.awaitGood("line1/Self/Log/" + name)).longValue();
  }

  Capture capture(String filter) throws IOException {
    return new Capture(host, Files.createTempFile(folder, "ring", ".pcap"), filter);
  }

  <T extends AutoCloseable> T closedLater(T resource) {
    opened.push(resource);
    return resource;
  }
}
