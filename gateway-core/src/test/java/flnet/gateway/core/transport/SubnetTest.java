package flnet.gateway.core.transport;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import org.junit.jupiter.api.Test;

class SubnetTest {
  @Test
  void takesFramesOnlyFromItsOwnSubnet() throws IOException {
    Subnet subnet = new Subnet(address("10.1.6.10"), 22);
    Sources sources = Sources.of(subnet, true, -1);

    assertThat(subnet.broadcast()).isEqualTo(address("10.1.7.255"));
    assertThat(sources.admits(address("10.1.4.1"), frame(-1))).isTrue();
    assertThat(sources.admits(address("10.1.6.10"), frame(-1))).isFalse();
    assertThat(sources.admits(address("10.1.8.1"), frame(-1))).isFalse();
    assertThat(sources.admits(address("127.0.0.1"), frame(-1))).isFalse();
  }

  @Test
  void keepsRingsOnLoopbackApart() throws IOException {
    Subnet subnet = Subnet.find(address("127.0.250.10")).orElseThrow();
    Sources sources = Sources.of(subnet, false, -1);

    assertThat(subnet.broadcast()).isEqualTo(address("127.255.255.255"));
    assertThat(sources.admits(address("127.0.250.1"), frame(-1))).isTrue();
    assertThat(sources.admits(address("127.0.251.1"), frame(-1))).isFalse();
  }

  @Test
  void tellsItsOwnFramesFromThoseOfADeviceWithItsAddress() throws IOException {
    Inet4Address own = address("10.1.6.10");
    Sources sources = Sources.of(new Subnet(own, 24), true, -1);

    assertThat(sources.admits(own, frame(1000))).as("after rejoins").isFalse();
    assertThat(sources.admits(own, frame(-2))).isTrue();
    assertThat(sources.admits(own, ByteBuffer.allocate(19))).isFalse();
  }

  private static ByteBuffer frame(int sequenceVersion) {
    return ByteBuffer.allocate(64).putInt(16, sequenceVersion);
  }

  static Inet4Address address(String text) throws UnknownHostException {
    return (Inet4Address) InetAddress.getByName(text);
  }
}
