package flnet.gateway.core.tag;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HistoryRuleTest {
  @Test
  void aStepOfExactlyTheDeadbandIsLeftOutWhateverItsRounding() {
    HistoryRule rule = new HistoryRule(0.1);

    assertThat(IntStream.range(0, 30_000).filter(raw -> rule.hasMoved(raw * 0.1, (raw + 1) * 0.1)))
        .isEmpty();
    assertThat(rule.hasMoved(0.7, 0.801)).isTrue();
  }

  @Test
  void largeWholeNumbersAndArraysAreComparedExactly() {
    HistoryRule rule = new HistoryRule(1);
    BigInteger large = BigInteger.TWO.pow(63);

    assertThat(rule.hasMoved(large, large.add(BigInteger.TWO))).isTrue();
    assertThat(rule.hasMoved(Long.MAX_VALUE, Long.MAX_VALUE - 1)).isFalse();
    assertThat(rule.hasMoved(Long.MAX_VALUE, Long.MIN_VALUE)).isTrue();
    assertThat(rule.hasMoved(List.of(1, 5), List.of(2, 6))).isFalse();
    assertThat(rule.hasMoved(List.of(1, 5), List.of(1, 7))).isTrue();
  }
}
