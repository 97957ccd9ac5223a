package flnet.gateway.core.transport;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import org.junit.jupiter.api.Test;

class SubnetTest {
  @Test
  void takesFramesOnlyFromItsOwnSubnet() throws IOException {
    Subnet subnet = new Subnet(address("10.1.6.10"), 22);
    Sources sources = Sources.of(subnet, true);

    assertThat(subnet.broadcast()).isEqualTo(address("10.1.7.255"));
    assertThat(sources.contains(address("10.1.4.1"))).isTrue();
    assertThat(sources.contains(address("10.1.6.10"))).isFalse();
    assertThat(sources.contains(address("10.1.8.1"))).isFalse();
    assertThat(sources.contains(address("127.0.0.1"))).isFalse();
  }

  @Test
  void keepsRingsOnLoopbackApart() throws IOException {
    Subnet subnet = Subnet.find(address("127.0.250.10")).orElseThrow();
    Sources sources = Sources.of(subnet, false);

    assertThat(subnet.broadcast()).isEqualTo(address("127.255.255.255"));
    assertThat(sources.contains(address("127.0.250.1"))).isTrue();
    assertThat(sources.contains(address("127.0.251.1"))).isFalse();
  }

  static Inet4Address address(String text) throws UnknownHostException {
    return (Inet4Address) InetAddress.getByName(text);
  }
}
