package flnet.gateway.core.conformance;

import static flnet.gateway.core.conformance.Parameters.node;
import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.transport.Network;
import flnet.gateway.core.transport.NetworkSettings;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Arrays;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** The criteria of JEM 1480, 6.6.2 that only a real socket can show. */
@EnabledOnOs(OS.LINUX)
class SourceAddressIT {
  @Test
  @Timeout(60)
  @DisplayName(
      "V2-004, V2-005 sends its trigger by UDP from port 55003 of the address that was set")
  void sendsFromItsAddress() throws IOException {
    // Loopback stands in for the table's 192.168.250.1, which could be a real ring.
    Inet4Address address = (Inet4Address) InetAddress.getByAddress(new byte[] {127, 14, 80, 1});
    DatagramPacket datagram = new DatagramPacket(new byte[1500], 1500);
    Packet frame = new Packet(55002, datagram.getData(), true);

    try (DatagramSocket equipment = new DatagramSocket(null);
        Network subject =
            new Network(new NetworkSettings("bench", address, Subject.settings(node(1))))) {
      equipment.setReuseAddress(true);
      equipment.setSoTimeout(30_000);
      equipment.bind(new InetSocketAddress("127.255.255.255", 55002));
      subject.start();
      do {
        datagram.setLength(1500);
        equipment.receive(datagram);
      } while (!Arrays.equals(frame.bytes, 64, 74, Data.names("TargetNode"), 0, 10));
    }

    assertThat(frame.code()).isEqualTo(Packet.TRIGGER);
    assertThat(datagram.getSocketAddress()).isEqualTo(new InetSocketAddress(address, 55003));
  }
}
