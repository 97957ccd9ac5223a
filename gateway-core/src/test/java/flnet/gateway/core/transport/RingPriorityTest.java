package flnet.gateway.core.transport;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.NetworkEvent.Fault;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class RingPriorityTest implements Scheduler {
  private static final long MILLI = 1_000_000;

  private final List<Boolean> reported = new ArrayList<>();
  private final List<Fault> faults = new ArrayList<>();
  private boolean permitted = true;
  private boolean raised;
  private long nowNanos;
  private long cpuNanos;
  private final RingPriority priority =
      new RingPriority(this, () -> this.cpuNanos, reported::add, faults::add);

  @Test
  void aBusyRingKeepsThePriority() {
    assertThat(priority.ask(nowNanos)).isTrue();

    work(5000, 45);

    assertThat(raised).isTrue();
    assertThat(reported).containsExactly(true);
  }

  @Test
  void aFloodCostsItWithinATenthOfASecondUntilASecondAfterItsEnd() {
    priority.ask(nowNanos);

    work(100, 100);
    assertThat(raised).isFalse();
    work(5000, 100);
    work(900, 5);
    assertThat(raised).isFalse();
    work(100, 5);

    assertThat(raised).isTrue();
    assertThat(reported).containsExactly(true, false, true);
    assertThat(faults).extracting(Fault::kind).containsExactly(Fault.Kind.FLOOD);
  }

  @Test
  void aRefusalIsReportedAsNoPriority() {
    permitted = false;

    assertThat(priority.ask(nowNanos)).isFalse();
    assertThat(reported).containsExactly(false);
  }

  private void work(int millis, int percent) {
    for (int i = 0; i < millis; i++) {
      nowNanos += MILLI;
      cpuNanos += MILLI * percent / 100;
      priority.check(nowNanos);
    }
  }

  @Override
  public boolean raise() {
    raised = permitted;
    return raised;
  }

  @Override
  public void lower() {
    raised = false;
  }

  @Override
  public String advice() {
    return "";
  }
}
