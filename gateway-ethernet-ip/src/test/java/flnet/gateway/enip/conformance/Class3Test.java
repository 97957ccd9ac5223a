package flnet.gateway.enip.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.enip.bench.OnBench;
import flnet.gateway.scanner.Cip;
import flnet.gateway.scanner.Encapsulation;
import flnet.gateway.scanner.OpenRequest;
import flnet.gateway.scanner.Opened;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;

/** PUB00166, 4.5/6.6: connected explicit messages. */
class Class3Test extends OnBench {
  private static final String GET_TCP_STATUS = "0E 03 20 F5 24 01 30 01";
  private final Opened opened = scanner.open(OpenRequest.explicit().intervalMillis(250));

  @Test
  @DisplayName("4.5/6.6a times out when no first request comes in 10 s")
  void firstRequest() {
    bench.run(10_500);
    assertThat(scanner.offer(scanner.connected(opened, GET_TCP_STATUS))).isEmpty();
    assertThat(bench.status().messageConnections()).isZero();
  }

  @Test
  @DisplayName("4.5/6.6b has timed out 5 RPIs after a request")
  void laterRequest() {
    assertThat(scanner.request(opened, GET_TCP_STATUS).value()).isEqualTo("01 00 00 00");
    bench.run(1250);
    assertThat(scanner.offer(scanner.connected(opened, GET_TCP_STATUS))).isEmpty();
    assertThat(bench.status().messageConnections()).isZero();
  }

  @Test
  @DisplayName("4.5/6.6c repeats its last reply for a repeated count")
  void repeatedCount() {
    for (int attribute : new int[] {1, 1, 6}) {
      Encapsulation answer =
          scanner.exchange(
              Encapsulation.sendUnitData(
                  scanner.handle(), opened.toAdapterId(), 0x0107, Cip.get(1, 1, attribute)));
      assertThat(answer.items().get(1).body()).isEqualTo("07 01 8E 00 00 00 34 12");
    }
  }
}
