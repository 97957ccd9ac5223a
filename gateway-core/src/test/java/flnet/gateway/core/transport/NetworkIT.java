package flnet.gateway.core.transport;

import static flnet.gateway.core.transport.SubnetTest.address;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.FlnetException.Reason;
import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.message.Device;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.table.NodeState;
import flnet.gateway.core.wire.AckLayout;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.FrameWriter;
import flnet.gateway.core.wire.LogCounter;
import flnet.gateway.core.wire.Message;
import flnet.gateway.core.wire.Words;
import flnet.gateway.loopback.LoopbackRing;
import io.netty.channel.epoll.Epoll;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(60)
class NetworkIT {
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private final List<Network> networks = new ArrayList<>();
  private final LoopbackRing ring = LoopbackRing.claim();
  private Platform platform = Platform.current();

  @AfterEach
  void close() {
    networks.forEach(Network::close);
  }

  @ParameterizedTest(name = "epoll {0}, bound to the broadcast address {1}")
  @CsvSource({"true, true", "true, false", "false, true", "false, false"})
  void runsTwoRingsInOneProcess(boolean epoll, boolean bindsBroadcast) throws Exception {
    assumeTrue(!epoll || Epoll.isAvailable());
    assumeTrue(!bindsBroadcast || Platform.current().bindsBroadcast());
    platform = new Platform(epoll, bindsBroadcast);
    List<LoopbackRing> rings = List.of(ring, LoopbackRing.claim());
    for (LoopbackRing each : rings) {
      start(
          each.host(1),
          node(1).area2(0, 600).ackLayout(AckLayout.ASSUMED).name("RING" + rings.indexOf(each)),
          null);
      start(each.host(2), node(2).area2(600, 600), null);
      start(each.host(2), node(2).monitor(true), null);
    }
    await().atMost(PATIENCE).until(() -> networks.stream().allMatch(NetworkIT::seesBoth));

    for (int i = 0; i < rings.size(); i++) {
      short value = (short) (i + 1);
      List<Network> nodes = networks.subList(3 * i, 3 * i + 3);
      Queue<Short> pushed = new ConcurrentLinkedQueue<>();
      nodes.get(2).onChange((earlier, now) -> pushed.add(now.word(Area.TWO, 1199)));

      nodes.get(1).write(List.of(CyclicWrite.words(Area.TWO, 1199, value))).get();

      assertThat(nodes.get(1).snapshot().word(Area.TWO, 1199)).isEqualTo(value);
      await().atMost(PATIENCE).until(() -> nodes.get(0).snapshot().word(Area.TWO, 1199) == value);
      await().atMost(PATIENCE).until(() -> pushed.contains(value));
      assertThat(nodes.get(1).messages().readParameters(1).get().identity().name())
          .isEqualTo("RING" + i);
    }
  }

  @Test
  void sendsFullTurnsWithNoFrameInterval() throws Exception {
    Network large =
        start(ring.host(1), node(1).minFrameIntervalMicros(0).area1(0, 512).area2(0, 8192), null);
    Network small =
        start(ring.host(2), node(2).minFrameIntervalMicros(0).ackLayout(AckLayout.ASSUMED), null);
    await().atMost(PATIENCE).until(() -> seesBoth(large) && seesBoth(small));
    short[] words = Words.fromBytes(randomBytes(2 * 8192));

    large.write(List.of(CyclicWrite.words(Area.TWO, 0, words))).get();

    await()
        .atMost(PATIENCE)
        .untilAsserted(
            () -> assertThat(small.snapshot().words(Area.TWO, 0, 8192)).isEqualTo(words));
  }

  @Test
  void takesAMessageThatIsSentToItAlone() throws Exception {
    Network gateway = start(ring.host(1), node(1), null);
    Network peer = start(ring.host(2), node(2), null);
    await().atMost(PATIENCE).until(() -> seesBoth(gateway) && seesBoth(peer));
    byte[] frame = new byte[64];
    new FrameWriter(2, 50, 0).message(1, 1, Message.request(10000)).get(frame);

    try (DatagramSocket socket = new DatagramSocket(0, ring.address(2))) {
      socket.send(new DatagramPacket(frame, frame.length, ring.address(1), 55001));
    }

    // Its V_SEQ is not that of the peer's tokens, which is as good a sign of arrival as any.
    await()
        .atMost(PATIENCE)
        .until(() -> gateway.snapshot().log().get(LogCounter.MESSAGE_VERSION_ERRORS) == 1);
  }

  @Test
  void namesAPortThatIsTaken() throws Exception {
    start(ring.host(1), node(1), null);

    assertThatThrownBy(() -> start(ring.host(1), node(1), null))
        .isInstanceOf(IOException.class)
        .hasMessageContainingAll("55003", ring.host(1), "by chance")
        .hasMessageContaining(
            Platform.LINUX ? "process " + ProcessHandle.current().pid() + " (java)" : "");
  }

  @Test
  void listsTheAddressesThatTheMachineHas() throws Exception {
    // A monitor on an address for documentation: nothing can be sent.
    Network network =
        new Network(
            new NetworkSettings("line", address("203.0.113.77"), node(1).monitor(true).build()));
    networks.add(network);
    CompletableFuture<NetworkEvent> event = new CompletableFuture<>();
    network.onEvent(event::complete);

    network.start();

    assertThat(event.get().text())
        .contains("does not have the address 203.0.113.77", "127.0.0.1/8");
    assertThat(network.snapshot().self().state()).isEqualTo(NodeState.OFFLINE);
  }

  @Test
  void answersAfterItHasClosed() throws Exception {
    Network network = start(ring.host(1), node(1).area2(0, 1), null);

    network.close();

    assertThat(network.terminated()).isCompleted();
    assertThatThrownBy(network.write(List.of(CyclicWrite.words(Area.TWO, 0, (short) 1)))::get)
        .cause()
        .isInstanceOfSatisfying(
            FlnetException.class, e -> assertThat(e.reason()).isEqualTo(Reason.NOT_IN_RING));
  }

  @Test
  void fallsSilentAndSaysSoIfItsThreadFails() throws Exception {
    Device broken =
        (Device)
            java.lang.reflect.Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {Device.class},
                (proxy, method, arguments) -> {
                  throw new IllegalStateException("broken on purpose");
                });
    Network failing = start(ring.host(1), node(1), broken);
    Network peer = start(ring.host(2), node(2), null);
    await().atMost(PATIENCE).until(() -> seesBoth(failing) && seesBoth(peer));

    assertThatThrownBy(peer.messages().readProfile(1)::get)
        .hasCauseInstanceOf(FlnetException.class);

    assertThatThrownBy(failing.terminated()::get).hasRootCauseMessage("broken on purpose");
    await().atMost(PATIENCE).until(() -> !peer.snapshot().node(1).participating());
  }

  private Network start(String address, NodeSettings.Builder node, Device device)
      throws IOException {
    Network network =
        new Network(new NetworkSettings(address, address(address), node.build()), device, platform);
    networks.add(network);
    network.start();
    return network;
  }

  private static NodeSettings.Builder node(int node) {
    return NodeSettings.builder(node).tokenWatchdogMillis(255).minFrameIntervalMicros(2000);
  }

  private static boolean seesBoth(Network network) {
    Snapshot view = network.snapshot();
    return view.quality(1) == Quality.GOOD && view.quality(2) == Quality.GOOD;
  }

  private static byte[] randomBytes(int count) {
    byte[] bytes = new byte[count];
    new Random(1).nextBytes(bytes);
    return bytes;
  }
}
