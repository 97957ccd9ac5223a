package flnet.gateway.opcua.milo.connection;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.channel.embedded.EmbeddedChannel;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ConnectionsTest {
  private final Connections connections = new Connections();

  @Test
  void admits200FromOneAddressAnd500InAllAndAnotherWhenOneCloses() throws Exception {
    EmbeddedChannel first = new EmbeddedChannel();
    assertThat(connections.admit(first, address(1))).isPresent();

    assertThat(admittedOf201(address(1))).isEqualTo(199);
    assertThat(admittedOf201(address(2))).isEqualTo(200);
    assertThat(admittedOf201(address(3))).isEqualTo(100);
    first.close().sync();
    assertThat(admittedOf201(address(4))).isOne();
  }

  private long admittedOf201(InetAddress from) {
    return IntStream.range(0, 201)
        .filter(i -> connections.admit(new EmbeddedChannel(), from).isPresent())
        .count();
  }

  private static InetAddress address(int last) throws UnknownHostException {
    return InetAddress.getByName("127.0.0." + last);
  }
}
