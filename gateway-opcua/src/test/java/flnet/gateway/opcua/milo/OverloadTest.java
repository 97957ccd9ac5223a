package flnet.gateway.opcua.milo;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** On a heap of 100 MB, in which 1,250 items take 1%. */
class OverloadTest {
  private static final long MB = 1_000_000;

  private final List<String> warnings = new ArrayList<>();
  private long collected = 20 * MB;
  private long items = 100;
  private final Overload overload =
      new Overload(() -> this.collected, 100 * MB, () -> this.items, warnings::add);

  @Test
  void samplingSlowsFirstThenItemsAreRefusedAndBothEndWithTheShortage() {
    assertState(49, false, true);
    assertThat(warnings).isEmpty();
    assertState(50, true, true);
    assertState(60, true, false);
    assertState(30, false, true);

    assertThat(warnings)
        .hasSize(2)
        .allMatch(text -> text.contains("memory is short") && text.contains("-Xmx"));
  }

  @Test
  void itemsCountBeforeAnyCollectionHasSeenThemComeOrGo() {
    assertThat(overload.admit(30_000)).isTrue();
    assertThat(overload.admit(30_000)).as("while the first are being made").isFalse();
    items += 30_000;
    overload.release(30_000);
    assertThat(overload.admit(30_000)).isFalse();

    items -= 30_000;
    assertThat(overload.admit(30_000)).isTrue();
  }

  @Test
  void aSessionIsClosedOnlyAfterEachWholeSecondOfAFullHeap() {
    collected = 85 * MB;
    assertThat(evictions(9)).isZero();
    collected = 79 * MB;
    assertThat(evictions(30)).isZero();
    collected = 80 * MB;
    assertThat(evictions(25)).isEqualTo(2);
  }

  private long evictions(int checks) {
    return IntStream.range(0, checks).filter(i -> overload.check()).count();
  }

  private void assertState(int megabytes, boolean slows, boolean admits) {
    collected = megabytes * MB;
    assertThat(overload.check()).isFalse();
    assertThat(overload.slowsSampling()).isEqualTo(slows);
    assertThat(overload.admit(1)).isEqualTo(admits);
  }
}
