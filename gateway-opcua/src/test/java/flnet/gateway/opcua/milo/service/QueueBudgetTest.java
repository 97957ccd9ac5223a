package flnet.gateway.opcua.milo.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import flnet.gateway.opcua.milo.service.QueueBudget.Grant;
import flnet.gateway.opcua.milo.service.QueueBudget.Wish;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.junit.jupiter.api.Test;

class QueueBudgetTest {
  private static final Wish LONG_QUEUE = new Wish(0, 65_535, 0, 0);
  private static final Wish AREA_2 = new Wish(8192, 1, 0, 0);

  private final Set<UInteger> deleted = new HashSet<>();
  private final QueueBudget budget = new QueueBudget(id -> !deleted.contains(id));

  @Test
  void aLargeArrayGetsAShortQueue() throws UaException {
    assertThat(
            reserve(
                    1,
                    List.of(
                        LONG_QUEUE,
                        new Wish(8192, 65_535, 0, 0),
                        new Wish(0, 5, 0, 0),
                        new Wish(0, 0, 0, 0)))
                .queueSizes())
        .containsExactly(1000, 9, 5, 1);
  }

  @Test
  void aGreedySessionGetsQueuesOfOneAndLeavesRoomForOthers() throws UaException {
    int[] sizes = reserve(1, Collections.nCopies(10_000, LONG_QUEUE)).queueSizes();

    assertThat(Arrays.stream(sizes).sum()).isEqualTo(10_000 + 400_000);
    assertThat(sizes).startsWith(1000).endsWith(1);
    assertThat(reserve(1, List.of(AREA_2, LONG_QUEUE)).queueSizes()).containsExactly(1, 1);
    assertThat(reserve(2, List.of(LONG_QUEUE)).queueSizes()).containsExactly(1000);
  }

  @Test
  void arraysAreRefusedPastTheSessionsAndTheServersRoomButScalarsAreNot() throws UaException {
    assertThatThrownBy(() -> reserve(1, Collections.nCopies(489, AREA_2)))
        .hasMessageContaining("monitored items");
    for (int session = 1; session <= 3; session++) {
      reserve(session, Collections.nCopies(488, AREA_2));
    }

    assertThatThrownBy(() -> reserve(4, List.of(AREA_2))).isInstanceOf(UaException.class);
    assertThat(reserve(4, List.of(LONG_QUEUE)).queueSizes()).containsExactly(1);

    deleted.add(uint(1));
    assertThat(reserve(4, List.of(AREA_2, LONG_QUEUE)).queueSizes()).containsExactly(1, 1000);
  }

  @Test
  void anItemKeepsItsQueueWhenModifiedAndFreesItWhenDeleted() throws UaException {
    budget.release(uint(1), reserve(1, Collections.nCopies(401, LONG_QUEUE)));
    IntStream.range(0, 401).forEach(item -> budget.record(uint(1), uint(item), 0, 1000, 0));
    assertThat(reserve(1, List.of(new Wish(0, 1000, 1000, 0), LONG_QUEUE)).queueSizes())
        .containsExactly(1000, 1);

    budget.record(uint(1), uint(0), 0, 0, 0);
    budget.record(uint(1), uint(1), 0, 0, 0);

    assertThat(reserve(1, List.of(LONG_QUEUE)).queueSizes()).containsExactly(1000);
  }

  @Test
  void filtersAndLinksCountAgainstTheSessionUntilTheirItemsGo() throws UaException {
    Wish largeFilter = new Wish(0, 1, 0, 3 << 20);
    IntStream.range(0, 20).forEach(item -> budget.record(uint(1), uint(item), 0, 1, 3 << 20));

    assertThatThrownBy(() -> reserve(1, List.of(largeFilter))).isInstanceOf(UaException.class);
    assertThat(reserve(2, List.of(largeFilter)).queueSizes()).containsExactly(1);
    budget.record(uint(1), uint(0), 0, 0, 0);
    assertThat(reserve(1, List.of(largeFilter)).queueSizes()).containsExactly(1);
  }

  /** Each session here has one subscription. */
  private Grant reserve(int session, List<Wish> wishes) throws UaException {
    return budget.reserve(uint(session), List.of(uint(session)), wishes);
  }
}
