package flnet.gateway.opcua.security;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WarningsTest {
  private final long start = System.nanoTime();
  private final Warnings warnings = new Warnings(WarningsTest.class, Warnings.FOR_RETRIES);

  @Test
  void aClientThatRetriesIsLoggedOnceAnHour() {
    assertThat(
            IntStream.range(0, 7000).filter(second -> second % 5 == 0 && isDue("refused", second)))
        .containsExactly(0, 3600);
  }

  @Test
  void aFloodOfDifferentWarningsHidesAnotherForAMinuteAtMost() {
    assertThat(IntStream.range(0, 1000).filter(i -> isDue("flood " + i, 1))).hasSize(60);

    assertThat(isDue("refused", 30)).isFalse();
    assertThat(isDue("refused", 65)).isTrue();
  }

  private boolean isDue(String message, int second) {
    return warnings.isDue(message, start + TimeUnit.SECONDS.toNanos(second));
  }
}
