package flnet.gateway.core.ring;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.table.TokenResponse;
import org.junit.jupiter.api.Test;

class TurnTimesTest {
  private static final long SECOND = 1_000_000_000;

  private final TurnTimes times = new TurnTimes(50);

  @Test
  void aBucketTakesTimesUpToItsBound() {
    for (long nanos : new long[] {20_000, 20_001, 50_000, 200_000_000, 200_000_001}) {
      times.record(nanos, 0);
    }

    assertThat(times.read(0).counts())
        .containsExactly(1L, 2L, 0L, 0L, 0L, 0L, 0L, 0L, 0L, 0L, 0L, 0L, 1L, 1L);
    assertThat(times.read(0).totalMicros()).isEqualTo(400_090.002);
  }

  @Test
  void theMarginRecoversAfterAMinuteAndTheWorstStaysUntilTheLogIsCleared() {
    times.record(40_000_000, 9 * SECOND);
    times.record(1_000_000, 30 * SECOND);
    assertThat(times.read(69 * SECOND).marginMicros()).isEqualTo(10_000);

    times.record(500_000, 70 * SECOND);
    assertThat(times.read(70 * SECOND))
        .returns(49_000.0, TokenResponse::marginMicros)
        .returns(40_000.0, TokenResponse::worstMicros);
    assertThat(times.read(200 * SECOND).recentWorstMicros()).isZero();

    times.clear();
    assertThat(times.read(70 * SECOND)).isEqualTo(new TurnTimes(50).read(0));
  }
}
