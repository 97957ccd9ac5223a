package flnet.gateway.core.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import flnet.gateway.core.log.RepeatLimit.Verdict;
import java.time.Duration;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RepeatLimitTest {
  private static final long SECOND = 1_000_000_000;

  @Test
  void eachKindHasItsOwnWindowAndTheNextWindowTellsWhatWasLeftOut() {
    RepeatLimit limit = new RepeatLimit(2);

    assertThat(IntStream.range(0, 60).filter(i -> limit.judge("a", i * SECOND).passes()))
        .containsExactly(0, 1);
    assertThat(limit.judge("b", 59 * SECOND).passes()).isTrue();
    assertThat(limit.judge("a", 60 * SECOND)).isEqualTo(new Verdict(true, 1, 58, false));
  }

  @Test
  void aLineThatTheLimitOnAllKindsHeldBackPassesInTheNextMinute() {
    RepeatLimit limit = new RepeatLimit(1, Duration.ofHours(1), 2);

    assertThat(Stream.of("a", "a", "b", "c").map(kind -> limit.judge(kind, -SECOND)))
        .extracting(Verdict::passes, Verdict::lastOfMinute)
        .containsExactly(
            tuple(true, false), tuple(false, false), tuple(true, true), tuple(false, false));
    assertThat(Stream.of("a", "b", "c").filter(kind -> limit.judge(kind, 59 * SECOND).passes()))
        .containsExactly("c");
  }

  @Test
  void remembersABoundedNumberOfKinds() {
    RepeatLimit limit = new RepeatLimit(1);
    IntStream.rangeClosed(0, RepeatLimit.MAX_KINDS).forEach(kind -> limit.judge(kind, 0));

    assertThat(limit.judge(1, 0).passes()).isFalse();
    assertThat(limit.judge(0, 0).passes()).isTrue();
  }
}
