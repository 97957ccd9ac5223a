package flnet.gateway.core.transport;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import org.junit.jupiter.api.Test;

class BindFailureTest {
  private static final InetAddress OWN = InetAddress.getLoopbackAddress();

  @Test
  void namesAnExclusionOnWindows() {
    assertThat(BindFailure.explain(OWN, 55000, "Permission denied: bind", true))
        .contains("port 55000", "Hyper-V", "add excludedportrange protocol=udp startport=55000");
  }

  @Test
  void keepsAReasonThatItDoesNotKnow() {
    assertThat(BindFailure.explain(OWN, 0, "アドレスは使用中です", true))
        .contains("(アドレスは使用中です)", "by chance", "netsh");
  }

  @Test
  void doesNotBlameAProgramForAnAddressThatHasGone() {
    assertThat(
            BindFailure.explain(
                OWN, 55003, "bind(..) failed: Cannot assign requested address", false))
        .contains("lost that address")
        .doesNotContain("program");
  }
}
