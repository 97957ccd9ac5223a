package flnet.gateway.enip.transport;

import flnet.gateway.core.Internal;
import flnet.gateway.core.NodeClock;
import flnet.gateway.core.log.RepeatLimit;
import flnet.gateway.enip.session.Adapter;
import io.netty.channel.EventLoop;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The adapter's thread, which calls the adapter at each of its deadlines. */
@Internal
@SuppressWarnings("FutureReturnValueIgnored") // The tasks report their own failures.
public final class Loop implements Executor {
  private static final Logger LOG = LoggerFactory.getLogger(Loop.class);

  /**
   * After a fault of the program, the adapter is called no sooner than this, so the thread cannot
   * spin.
   */
  private static final long REST_NANOS = 10 * NodeClock.NANOS_PER_MILLI;

  final EventLoop thread;
  final Adapter adapter;

  private final NodeClock clock;
  private final RepeatLimit failures = new RepeatLimit(1);
  private @Nullable Future<?> timer;
  private long timerAtNanos = NodeClock.NEVER;

  /** Makes a loop. {@code maker} gets what runs a task on its thread. */
  public Loop(EventLoop thread, NodeClock clock, Function<Executor, Adapter> maker) {
    this.thread = thread;
    this.clock = clock;
    adapter = maker.apply(this);
  }

  /** Runs a task on the adapter's thread, unless that has ended. */
  @Override
  public void execute(Runnable task) {
    try {
      thread.execute(() -> run(task));
    } catch (RejectedExecutionException e) {
      LOG.debug("The adapter has stopped", e);
    }
  }

  /** Asks the adapter something on its thread. The future never completes if that has ended. */
  public <T> CompletableFuture<T> ask(Function<Adapter, T> question) {
    return CompletableFuture.supplyAsync(() -> question.apply(adapter), this);
  }

  /** Stops the adapter on its thread. The future is that of {@link Adapter#stop}. */
  public CompletableFuture<Void> stop() {
    return CompletableFuture.completedFuture(adapter).thenComposeAsync(Adapter::stop, this);
  }

  /**
   * Sets the timer if the adapter's deadline has come forward. A timer that is too early only finds
   * nothing due.
   */
  void arm() {
    armAt(adapter.deadlineNanos());
  }

  void failed(Throwable cause) {
    if (failures.judge(cause.getClass(), clock.nanos()).passes()) {
      LOG.error("EtherNet/IP: Unexpected failure", cause);
    }
  }

  private void run(Runnable task) {
    try {
      task.run();
      arm();
    } catch (RuntimeException e) {
      failed(e);
      armAt(clock.nanos() + REST_NANOS);
    }
  }

  private void armAt(long atNanos) {
    if (atNanos < timerAtNanos && !thread.isShuttingDown()) {
      if (timer != null) {
        timer.cancel(false);
      }
      timerAtNanos = atNanos;
      timer = thread.schedule(this::ring, atNanos - clock.nanos(), TimeUnit.NANOSECONDS);
    }
  }

  private void ring() {
    timer = null;
    timerAtNanos = NodeClock.NEVER;
    run(adapter::advance);
  }
}
