package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.transport.Network;
import flnet.gateway.core.transport.NetworkSettings;
import flnet.gateway.core.wire.AckLayout;
import flnet.gateway.core.wire.Area;
import flnet.gateway.keys.ServerKey;
import flnet.gateway.loopback.LoopbackRing;
import flnet.gateway.loopback.Ports;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.eclipse.milo.opcua.stack.core.UaException;

/**
 * A ring on loopback with one other node, number 1, and the configuration of a gateway for it. The
 * gateway sends three frames a turn, and the first begins with the tag Setpoint.
 */
final class Site implements AutoCloseable {
  static final int GATEWAY_NODE = 10;
  static final String RUNNING = "The gateway is running";
  static final String SETPOINT = "line1/Tags/Setpoint";
  static final String JOG = "line1/Tags/Jog";
  static final String COUNT = "line1/Tags/Count";
  static final String TAGS =
      """
      Setpoint { area = 2, word = 1024, type = int16, writable = true, retain = true }
      Jog      { area = 2, word = 1025, type = int16, writable = true }
      Count    { area = 2, word = 0, type = int16 }
      """;

  final LoopbackRing ring = LoopbackRing.claim();
  final int port = Ports.claim();
  final Path config;
  Network peer;

  Site(Path folder) throws IOException {
    config = folder.resolve("gateway.conf");
    configure(TAGS);
    restartPeer();
  }

  /** Starts the other node, as after it was switched off with {@link #close}. */
  void restartPeer() {
    NodeSettings node =
        NodeSettings.builder(1)
            .area2(0, 16)
            .tokenWatchdogMillis(255)
            .minFrameIntervalMicros(2000)
            // Like a PLC it knows its layout. Two nodes that both wait to learn it send no ACKs.
            .ackLayout(AckLayout.ASSUMED)
            .build();
    try {
      peer = new Network(new NetworkSettings("peer", ring.address(1), node));
      peer.start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  void configure(String tags) throws IOException {
    Files.writeString(
        config,
        """
        networks.line1 {
          address = %s
          token-watchdog = 255ms
          area2 { start = 1024, size = 1200 }
          tags {
        %s
          }
        }
        opcua { bind = 127.0.0.1, port = %d, security = [None], anonymous = engineer }
        web.enabled = false
        """
            .formatted(ring.host(GATEWAY_NODE), tags, port));
  }

  /** Changes the configuration as an engineer would in an editor. */
  void edit(String from, String to) throws IOException {
    String text = Files.readString(config);
    assertThat(text).contains(from);
    Files.writeString(config, text.replace(from, to));
  }

  Path data() {
    return config.resolveSibling("data");
  }

  /** Starts the gateway with a ready server key. */
  Launched start() throws IOException {
    return start(Launcher.built());
  }

  Launched start(Launcher launcher) throws IOException {
    ServerKey.putIn(Files.createDirectories(data()));
    return launcher.start("run", "--config", config);
  }

  /** A client of the gateway, once that is in the ring. */
  UaClient connect(Launched gateway) throws UaException {
    gateway.awaitLine(RUNNING);
    UaClient client = new UaClient(port);
    client.awaitValue("line1/Self/InRing", true);
    client.awaitGood(COUNT);
    return client;
  }

  /** Has the other node change the tag Count. */
  void count(int value) {
    peer.preset(List.of(CyclicWrite.words(Area.TWO, 0, (short) value)));
  }

  /**
   * Has the other node send these words from word 0 on, and returns after the turn that has carried
   * them.
   */
  void send(short... words) {
    await()
        .atMost(Launched.PATIENCE)
        .pollDelay(Duration.ZERO)
        .ignoreExceptions()
        .untilAsserted(() -> peer.write(List.of(CyclicWrite.words(Area.TWO, 0, words))).join());
  }

  /** Returns the rows that {@code history export} gives for a tag, each as its value and status. */
  List<String> exported(String tag) {
    return Launcher.built()
        .run("history", "export", "--config", config, "--tag", tag)
        .orFail()
        .lines()
        .skip(1)
        .map(row -> row.split(",", 3)[2])
        .toList();
  }

  /** Waits until the other node has received this value in a word of area 2. */
  void awaitOnRing(int word, int value) {
    await()
        .atMost(Launched.PATIENCE)
        .untilAsserted(
            () -> assertThat(peer.snapshot().word(Area.TWO, word)).isEqualTo((short) value));
  }

  @Override
  public void close() {
    peer.close();
  }
}
