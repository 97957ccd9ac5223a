package flnet.gateway.opcua.space.sampling;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class SessionFeedTest {
  private static final long MILLI = 1_000_000;

  @Test
  void overloadSlowsLargeSubscriptionsAndHardlyTouchesSmallOnes() {
    assertThat(SessionFeed.restNanos(MILLI, 4000, false)).isZero();
    assertThat(SessionFeed.restNanos(5 * MILLI, 4000, false)).isEqualTo(5 * MILLI);

    assertThat(SessionFeed.restNanos(MILLI, 5, true)).isEqualTo(MILLI);
    assertThat(SessionFeed.restNanos(MILLI, 4000, true)).isEqualTo(800 * MILLI);
    assertThat(SessionFeed.restNanos(50 * MILLI, 100_000, true)).isEqualTo(1000 * MILLI);
  }
}
