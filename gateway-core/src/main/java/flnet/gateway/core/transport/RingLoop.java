package flnet.gateway.core.transport;

import flnet.gateway.core.NodeClock;
import flnet.gateway.core.ring.FrameSink;
import flnet.gateway.core.ring.ReceiveTime;
import flnet.gateway.core.ring.RingNode;
import flnet.gateway.core.wire.Port;
import io.netty.channel.EventLoop;
import io.netty.util.concurrent.ScheduledFuture;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Drives a {@link RingNode} on the ring thread, from its sockets and a timer. */
final class RingLoop {
  /**
   * How long {@link #disconnect} waits for a turn to end, which is more than any token watchdog.
   */
  private static final int MAX_TURN_MILLIS = 500;

  /** How long {@link #prioritize} waits. Only a ring thread that has died takes this long. */
  private static final int MAX_ASK_SECONDS = 10;

  private final EventLoop loop;
  private final NodeClock clock;
  private final RingNode node;
  private final Wire wire;
  private final Runnable wakeOthers;
  private final Consumer<Throwable> died;
  private final Runnable timerFired = this::timerFired;
  private final Runnable polled = this::polled;
  private final Runnable advanceToTimer = this::advanceToTimer;
  private @Nullable ScheduledFuture<?> timer;
  private @Nullable RingPriority priority;
  private long timerAtNanos = NodeClock.NEVER;
  private long firedAtNanos;
  private long readAtNanos;
  private long drainedNanos;
  private boolean flooded;

  /**
   * Makes a loop, whose node stays offline until {@link #connect}.
   *
   * @param wakeOthers wakes the threads that wait for changes and answers. That takes microseconds,
   *     so it runs only when the frames are out.
   * @param died is told of an unexpected exception, after which the node is silent
   */
  RingLoop(
      EventLoop loop,
      NodeClock clock,
      RingNode node,
      Wire wire,
      Runnable wakeOthers,
      Consumer<Throwable> died) {
    this.loop = loop;
    this.clock = clock;
    this.node = node;
    this.wire = wire;
    this.wakeOthers = wakeOthers;
    this.died = died;
  }

  EventLoop loop() {
    return loop;
  }

  /** Runs a task on the ring thread, between frames. Any thread may call it. */
  void execute(Runnable task) {
    loop.execute(() -> guarded(task));
  }

  /** Runs a task with the node, on the ring thread. Any thread may call it. */
  void tell(Consumer<RingNode> task) {
    execute(() -> task.accept(node));
  }

  /** Asks for the priority on the ring thread, waits, and returns whether it was given. */
  boolean prioritize(RingPriority wanted) {
    CompletableFuture<Boolean> given = new CompletableFuture<>();
    execute(
        () -> {
          priority = wanted.ask(clock.nanos()) ? wanted : null;
          given.complete(priority != null);
        });
    return given.completeOnTimeout(false, MAX_ASK_SECONDS, TimeUnit.SECONDS).join();
  }

  void connect(@Nullable FrameSink socket) {
    execute(
        () -> {
          wire.connect(socket);
          node.start();
        });
  }

  /** Waits for the end of the turn under way, and stops the node. Not for the ring thread. */
  void disconnect(String why) {
    CompletableFuture<Void> done = new CompletableFuture<>();
    // A loop that has ended sends nothing, and takes no task.
    if (!loop.isShuttingDown()) {
      execute(() -> stopAfterTurn(why, done));
      done.completeOnTimeout(null, MAX_TURN_MILLIS, TimeUnit.MILLISECONDS).join();
    }
  }

  /**
   * Passes a received datagram to the node. The buffer is only lent, and is reused after the call.
   */
  void datagram(Port port, ByteBuffer bytes, ReceiveTime received) {
    try {
      wire.received(port, bytes, received);
      if (node.receive(port, bytes, received)) {
        node.advance(drainedNanos);
      }
      readAtNanos = port == Port.CYCLIC ? clock.nanos() : readAtNanos;
    } catch (RuntimeException | Error e) {
      die(e);
    }
  }

  /**
   * Ends a batch of datagrams.
   *
   * @param emptied whether the socket was read until it was empty; false if a flood cut that short
   */
  void batchEnded(Port port, boolean emptied) {
    try {
      if (port == Port.CYCLIC) {
        flooded = !emptied;
        advance(readAtNanos);
      }
      settle();
    } catch (RuntimeException | Error e) {
      die(e);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The task reports its own failure.
  private void stopAfterTurn(String why, CompletableFuture<Void> done) {
    if (node.holdsToken()) {
      loop.schedule(() -> guarded(() -> stopAfterTurn(why, done)), 200, TimeUnit.MICROSECONDS);
    } else {
      wire.connect(null);
      node.stop(why);
      done.complete(null);
    }
  }

  /**
   * Puts off the timer's work until the sockets have been polled again, which Netty does before it
   * runs a task that is scheduled now. The process may have been paused since the last poll, and
   * frames may be waiting that show the timeout to be false.
   */
  private void timerFired() {
    firedAtNanos = clock.nanos();
    timerAtNanos = Long.MIN_VALUE;
    timer = loop.schedule(polled, 0, TimeUnit.NANOSECONDS);
  }

  private void polled() {
    timerAtNanos = NodeClock.NEVER;
    timer = null;
    guarded(advanceToTimer);
  }

  private void advanceToTimer() {
    advance(firedAtNanos);
  }

  private void advance(long emptyAtNanos) {
    drainedNanos = flooded ? drainedNanos : Math.max(drainedNanos, emptyAtNanos);
    node.advance(drainedNanos);
  }

  /**
   * Sets the timer and wakes the other threads, after each piece of work. The timer is only ever
   * brought forward, since one that fires early costs less than moving it.
   */
  private void settle() {
    long deadlineNanos = node.deadlineNanos();
    if (deadlineNanos < timerAtNanos) {
      if (timer != null) {
        timer.cancel(false);
      }
      timerAtNanos = deadlineNanos;
      timer = loop.schedule(timerFired, deadlineNanos - clock.nanos(), TimeUnit.NANOSECONDS);
    }
    if (priority != null) {
      priority.check(clock.nanos());
    }
    wakeOthers.run();
  }

  private void guarded(Runnable task) {
    try {
      task.run();
      settle();
    } catch (RuntimeException | Error e) {
      die(e);
    }
  }

  private void die(Throwable cause) {
    wire.connect(null);
    try {
      node.stop("its thread failed");
    } finally {
      died.accept(cause);
      wakeOthers.run();
    }
  }
}
