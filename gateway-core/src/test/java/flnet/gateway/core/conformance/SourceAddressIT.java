package flnet.gateway.core.conformance;

import static flnet.gateway.core.conformance.Parameters.node;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import flnet.gateway.core.table.NodeState;
import flnet.gateway.core.transport.Network;
import flnet.gateway.core.transport.NetworkSettings;
import flnet.gateway.loopback.LoopbackRing;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.util.Arrays;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The criteria of JEM 1480 that only a real socket can show. */
@EnabledOnOs(OS.LINUX)
class SourceAddressIT {
  private final LoopbackRing ring = LoopbackRing.claim();

  @Test
  // Other rings can keep the socket from timing out, and an interrupt does not end a receive.
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  @DisplayName(
      "V2-004, V2-005 sends its trigger by UDP from port 55003 of the address that was set")
  void sendsFromItsAddress() throws IOException {
    // Loopback stands in for the table's 192.168.250.1, which could be a real ring.
    Inet4Address address = ring.address(1);
    DatagramPacket datagram = new DatagramPacket(new byte[1500], 1500);
    Packet frame = new Packet(55002, datagram.getData(), true);

    try (DatagramSocket equipment = new DatagramSocket(null);
        Network subject =
            new Network(new NetworkSettings("bench", address, Subject.settings(node(1)).build()))) {
      equipment.setReuseAddress(true);
      equipment.setSoTimeout(30_000);
      equipment.bind(new InetSocketAddress("127.255.255.255", 55002));
      subject.start();
      do {
        datagram.setLength(1500);
        equipment.receive(datagram);
      } while (!ring.contains(datagram.getAddress())
          || !Arrays.equals(frame.bytes, 64, 74, Data.names("TargetNode"), 0, 10));
    }

    assertThat(frame.code()).isEqualTo(Packet.TRIGGER);
    assertThat(datagram.getSocketAddress()).isEqualTo(new InetSocketAddress(address, 55003));
  }

  /**
   * Loopback delivers a frame from the node's own address, as Windows does, and Linux if told to.
   */
  @ParameterizedTest(name = "{0} from the address that ends in {1}")
  @CsvSource({"V2-011, 100", "V2-011, 7", "V2-019, 100", "V2-019, 7"})
  @Timeout(60)
  @DisplayName("V2-011, V2-019 notices its number in frames from its own address or another")
  void noticesItsDouble(String test, int lastNumber) throws IOException {
    Inet4Address address = ring.address(100);
    Tester tester = new Tester(node(100));
    Packet frame =
        test.equals("V2-011")
            ? tester.announcement(Packet.PARTICIPATION_REQUEST)
            : tester.turn(2).get(1);
    try (DatagramSocket equipment = new DatagramSocket(0, ring.address(lastNumber));
        Network subject =
            new Network(
                new NetworkSettings("bench", address, Subject.settings(node(100)).build()))) {
      equipment.setBroadcast(true);
      subject.start();
      await().until(() -> subject.snapshot().self().state() == NodeState.LISTENING);
      equipment.send(
          new DatagramPacket(
              frame.bytes,
              frame.bytes.length,
              new InetSocketAddress("127.255.255.255", frame.port)));

      await()
          .untilAsserted(
              () -> assertThat(subject.snapshot().self().duplicateNodeNumber()).isTrue());
    }
  }
}
