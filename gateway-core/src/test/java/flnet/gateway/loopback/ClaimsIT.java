package flnet.gateway.loopback;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ClaimsIT {
  @Test
  void aClaimedPortIsFreeForItsOwnerAndCannotBeClaimedAgain() throws IOException {
    int port = Ports.claim();

    assertThat(Ports.tryClaim(port)).isFalse();
    new ServerSocket(port, 1, InetAddress.getLoopbackAddress()).close();
  }

  @Test
  void aPortOnWhichAProgramListensIsPassedOver() throws IOException {
    try (ServerSocket program = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      assertThat(Ports.tryClaim(program.getLocalPort())).isFalse();
    }
  }

  @Test
  void threadsGetDifferentRingsAwayFromTheDemo() {
    assertThat(IntStream.range(0, 20).parallel().mapToObj(i -> LoopbackRing.claim().host(10)))
        .doesNotHaveDuplicates()
        .noneMatch(host -> host.startsWith("127.0."));
  }
}
