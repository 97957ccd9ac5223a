package flnet.gateway.opcua.security;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LoginThrottleTest {
  private final LoginThrottle throttle = new LoginThrottle();
  private long nowMillis;

  @Test
  void doublesTheWaitFromTheThirdFailureUpToEightSeconds() {
    assertThat(IntStream.range(0, 9).mapToObj(i -> fail("a", "day")).toList())
        .containsExactly(0L, 0L, 0L, 1_000L, 2_000L, 4_000L, 8_000L, 8_000L, 8_000L);
  }

  @Test
  void costsOtherAddressesAndNamesNothing() {
    IntStream.range(0, 9).forEach(i -> fail("a", "day"));

    assertThat(throttle.book("b", "day", nowMillis)).contains(Duration.ZERO);
    assertThat(throttle.book("a", "night", nowMillis)).contains(Duration.ZERO);
  }

  @Test
  void slowsAnAddressThatTriesManyNames() {
    IntStream.range(0, 20).forEach(i -> assertThat(fail("a", "name" + i)).isZero());

    assertThat(fail("a", "another")).isEqualTo(1_000);
  }

  @Test
  void refusesAttemptsInParallelInsteadOfQueueingThem() {
    IntStream.range(0, 6).forEach(i -> fail("a", "day"));

    assertThat(throttle.book("a", "day", nowMillis)).contains(Duration.ofSeconds(8));
    assertThat(throttle.book("a", "day", nowMillis)).isEmpty();
  }

  @Test
  void forgetsAfterASuccessOrAQuietQuarterOfAnHour() {
    IntStream.range(0, 6).forEach(i -> fail("a", "day"));
    throttle.succeeded("a", "day");
    assertThat(List.of(fail("a", "day"), fail("a", "day"), fail("a", "day"))).containsOnly(0L);

    nowMillis += Duration.ofMinutes(16).toMillis();
    assertThat(List.of(fail("a", "day"), fail("a", "day"), fail("a", "day"))).containsOnly(0L);
  }

  /** Waits for its turn, fails, and returns how long it waited. */
  private long fail(String address, String user) {
    long waitMillis = throttle.book(address, user, nowMillis).orElseThrow().toMillis();
    nowMillis += waitMillis;
    throttle.failed(address, user, nowMillis);
    return waitMillis;
  }
}
