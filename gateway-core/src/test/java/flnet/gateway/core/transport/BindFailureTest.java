package flnet.gateway.core.transport;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

class BindFailureTest {
  private static final InetAddress OWN = InetAddress.getLoopbackAddress();

  @Test
  @EnabledOnOs(OS.LINUX)
  void namesOnlyAProcessThatHasThePortOnThatAddress() throws IOException {
    try (DatagramSocket socket = new DatagramSocket(0, OWN)) {
      int port = socket.getLocalPort();
      String self = "process " + ProcessHandle.current().pid();

      assertThat(BindFailure.explain(new InetSocketAddress(OWN, port), "in use", false))
          .contains(self);
      assertThat(BindFailure.explain(new InetSocketAddress("0.0.0.0", port), "in use", false))
          .contains(self);
      assertThat(BindFailure.explain(new InetSocketAddress("127.0.0.2", port), "in use", false))
          .doesNotContain(self);
    }
  }

  @Test
  void namesAnExclusionOnWindows() {
    assertThat(
            BindFailure.explain(new InetSocketAddress(OWN, 55000), "Permission denied: bind", true))
        .contains("port 55000", "Hyper-V", "add excludedportrange protocol=udp startport=55000");
  }

  @Test
  void keepsAReasonThatItDoesNotKnow() {
    assertThat(BindFailure.explain(new InetSocketAddress(OWN, 0), "アドレスは使用中です", true))
        .contains("(アドレスは使用中です)", "by chance", "netsh");
  }

  @Test
  void doesNotBlameAProgramForAnAddressThatHasGone() {
    assertThat(
            BindFailure.explain(
                new InetSocketAddress(OWN, 55003),
                "bind(..) failed: Cannot assign requested address",
                false))
        .contains("lost that address")
        .doesNotContain("program");
  }
}
