package flnet.gateway.core.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import flnet.gateway.core.message.OptionalService;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.transport.Network;
import flnet.gateway.core.transport.NetworkSettings;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.Message;
import flnet.gateway.core.wire.TransactionCode;
import flnet.gateway.loopback.LoopbackRing;
import java.io.IOException;
import java.net.ConnectException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The command server on real sockets, for a node whose ring thread is in a process of its own. */
@Timeout(120)
class CommandServerIT {
  private static final Message ECHO = Message.request(TransactionCode.ECHO, new byte[] {1, 2});
  private static final int PATIENCE_MILLIS = 20_000;

  private final LoopbackRing ring = LoopbackRing.claim();
  private final InetSocketAddress server = new InetSocketAddress(ring.address(10), 55004);
  private final NodeSettings.Builder node =
      NodeSettings.builder(10)
          .area2(0, 16)
          .tokenWatchdogMillis(255)
          .services(Set.of(OptionalService.values()));

  @Test
  void aListedToolIsServedOnBothTransportsWhileAStrangerGetsNothing() throws IOException {
    try (Network network = Network.inOwnProcess(settings(Set.of(ring.address(254))));
        Network peer =
            new Network(
                new NetworkSettings(
                    "peer",
                    ring.address(1),
                    NodeSettings.builder(1)
                        .tokenWatchdogMillis(255)
                        .minFrameIntervalMicros(2000)
                        .build()));
        DatagramSocket tool = new DatagramSocket(0, ring.address(254));
        DatagramSocket stranger = new DatagramSocket(0, ring.address(253))) {
      network.start();
      peer.start();

      send(stranger, new Message(TransactionCode.WORD_WRITE, 0, 513, 1, new byte[] {9, 0}));
      send(tool, new Message(TransactionCode.WORD_WRITE, 0, 512, 1, new byte[] {7, 0}));
      assertThat(receive(tool, PATIENCE_MILLIS).result()).isEqualTo(Message.SUCCESS);
      assertThatThrownBy(() -> receive(stranger, 1)).isInstanceOf(SocketTimeoutException.class);
      await()
          .atMost(Duration.ofMillis(PATIENCE_MILLIS))
          .untilAsserted(
              () -> assertThat(peer.snapshot().words(Area.TWO, 0, 2)).containsExactly(7, 0));

      try (Socket listed = connect(254);
          Socket unlisted = connect(253)) {
        assertThat(ask(listed, ECHO, 2).payload()).containsExactly(1, 2);
        assertThat(unlisted.getInputStream().read()).isEqualTo(-1);
      }
    }
  }

  @Test
  void aFifthConnectionIsClosedUntilAnotherEnds() throws IOException {
    try (Network network = new Network(settings(Set.of(ring.address(254))))) {
      network.start();
      List<Socket> open = new ArrayList<>();
      for (int i = 0; i < 4; i++) {
        open.add(connect(254));
        ask(open.get(i), ECHO, 2);
      }

      try (Socket fifth = connect(254)) {
        assertThat(fifth.getInputStream().read()).isEqualTo(-1);
      }
      for (Socket each : open) {
        each.close();
      }
      await()
          .ignoreExceptions()
          .until(
              () -> {
                try (Socket next = connect(254)) {
                  return ask(next, ECHO, 2).result() == Message.SUCCESS;
                }
              });
    }
  }

  @Test
  void aToolThatClosesItsSideAfterItsRequestStillGetsTheAnswer() throws IOException {
    try (Network network = Network.inOwnProcess(settings(Set.of(ring.address(254))))) {
      network.start();
      try (Socket tool = connect(254)) {
        tool.getOutputStream()
            .write(Desk.frame(10, Message.request(TransactionCode.LOG_CLEAR, new byte[0])));
        tool.shutdownOutput();

        assertThat(Desk.message(tool.getInputStream().readAllBytes()).code()).isEqualTo(65214);
      }
    }
  }

  @ParameterizedTest(name = "monitor: {0}")
  @ValueSource(booleans = {false, true})
  void thePortStaysClosedWithNoToolAndInMonitorMode(boolean monitor) throws IOException {
    node.monitor(monitor);
    try (Network network = new Network(settings(monitor ? Set.of(ring.address(254)) : Set.of()))) {
      network.start();

      assertThatThrownBy(() -> connect(254).close()).isInstanceOf(ConnectException.class);
      new DatagramSocket(server).close();
    }
  }

  @Test
  void aTakenPortIsNamed() throws IOException {
    try (ServerSocket other = new ServerSocket(55004, 1, ring.address(10));
        Network network = new Network(settings(Set.of(ring.address(254))))) {
      assertThatThrownBy(network::start)
          .hasMessageContaining("TCP port " + other.getLocalPort())
          .hasMessageContaining("command-server.enabled = false");
    }
  }

  private NetworkSettings settings(Set<Inet4Address> tools) {
    return new NetworkSettings("line", ring.address(10), node.build(), false, tools);
  }

  private Socket connect(int from) throws IOException {
    Socket socket = new Socket(server.getAddress(), server.getPort(), ring.address(from), 0);
    socket.setSoTimeout(PATIENCE_MILLIS);
    return socket;
  }

  private static Message ask(Socket tool, Message request, int answerBytes) throws IOException {
    tool.getOutputStream().write(Desk.frame(10, request));
    return Desk.message(tool.getInputStream().readNBytes(64 + answerBytes));
  }

  private void send(DatagramSocket from, Message request) throws IOException {
    byte[] frame = Desk.frame(10, request);
    from.send(new DatagramPacket(frame, frame.length, server));
  }

  private static Message receive(DatagramSocket at, int timeoutMillis) throws IOException {
    DatagramPacket packet = new DatagramPacket(new byte[1500], 1500);
    at.setSoTimeout(timeoutMillis);
    at.receive(packet);
    return Desk.message(Arrays.copyOf(packet.getData(), packet.getLength()));
  }
}
