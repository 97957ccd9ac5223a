package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** On both transports, since the JDK cannot bind to loopback's broadcast address for NIO's test. */
class LateAddressSystemIT extends OnCable {
  @ParameterizedTest(name = "epoll: {0}")
  @ValueSource(booleans = {true, false})
  void joinsOnceItsAddressComesUp(boolean epoll) throws Exception {
    host.ip("address delete " + ADDRESS_ON_RING);
    javaOptions = "-Dio.netty.transport.noNative=" + !epoll;
    startMember(200);
    assertThat(gateway.awaitLine("does not have the address")).contains("it has 127.0.0.1/8");
    assertThat(client.awaitGood("line1/Self/InRing")).isEqualTo(false);

    host.ip("address add " + ADDRESS_ON_RING);

    awaitWholeRing();
    awaitFlowing(client.subscribe(data(1)));
    String loaded = Files.readString(Path.of("/proc/" + gateway.ringProcess().pid() + "/maps"));
    assertThat(loaded.contains("libnetty_transport_native_epoll")).isEqualTo(epoll);
  }
}
