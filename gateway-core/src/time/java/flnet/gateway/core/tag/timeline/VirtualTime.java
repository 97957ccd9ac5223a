package flnet.gateway.core.tag.timeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;

/** A thread whose time moves only when a test says so. */
public final class VirtualTime implements Timeline {
  private record Task(long atMillis, long order, Runnable work) {}

  private final Queue<Task> tasks =
      new PriorityQueue<>(Comparator.comparingLong(Task::atMillis).thenComparingLong(Task::order));
  private long nowMillis;
  private long scheduled;

  @Override
  public long nowMillis() {
    return nowMillis;
  }

  @Override
  public long epochMillis() {
    return 1_700_000_000_000L + nowMillis;
  }

  @Override
  public void execute(Runnable task) {
    schedule(task, 0);
  }

  @Override
  public void schedule(Runnable task, long delayMillis) {
    tasks.add(new Task(nowMillis + Math.max(0, delayMillis), scheduled++, task));
  }

  public void pass(long millis) {
    long end = nowMillis + millis;
    for (int run = 0; !tasks.isEmpty() && tasks.peek().atMillis() <= end; run++) {
      assertThat(run).as("tasks run, which a busy loop makes endless").isLessThan(1_000_000);
      Task task = tasks.remove();
      nowMillis = task.atMillis();
      task.work().run();
    }
    nowMillis = end;
  }
}
