package flnet.gateway.enip.window;

import flnet.gateway.core.NodeClock;
import flnet.gateway.core.memory.CyclicWrite;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;

/**
 * Hands the changed outputs of one network to its node. One request is under way at a time, and
 * newer values replace those that wait. So nothing queues up, however fast the scanners send or
 * however slow the node is.
 */
@SuppressWarnings("FutureReturnValueIgnored") // The callbacks take both outcomes.
final class OutputSender {
  private static final long RETRY_NANOS = 100 * NodeClock.NANOS_PER_MILLI;

  private final Ring ring;
  private final NodeClock clock;
  private final Executor thread;
  private final Set<OutputAssembly> changed = new LinkedHashSet<>();
  private boolean busy;
  private long retryAtNanos = NodeClock.NEVER;

  OutputSender(Ring ring, NodeClock clock, Executor thread) {
    this.ring = ring;
    this.clock = clock;
    this.thread = thread;
  }

  void send(OutputAssembly output) {
    changed.add(output);
    flush();
  }

  /** Writes words in a turn. The future completes on the adapter's thread. */
  CompletableFuture<Void> write(CyclicWrite words) {

    return ring.write(words).whenCompleteAsync((done, failure) -> {}, thread);
  }

  void flush() {
    if (busy || changed.isEmpty()) {
      return;
    }
    List<OutputAssembly> batch =
        changed.stream().filter(output -> !output.isBeingWritten()).toList();
    if (batch.isEmpty()) {
      return;
    }
    batch.forEach(changed::remove);
    busy = true;
    ring.preset(batch.stream().map(OutputAssembly::words).toList())
        .whenCompleteAsync(
            (done, failure) -> {
              if (failure == null) {
                resume();
              } else {
                // A value that clears an output must not be lost.
                changed.addAll(batch);
                retryAtNanos = clock.nanos() + RETRY_NANOS;
              }
            },
            thread);
  }

  long deadlineNanos() {
    return retryAtNanos;
  }

  void advance(long nowNanos) {
    if (nowNanos >= retryAtNanos) {
      resume();
    }
  }

  private void resume() {
    retryAtNanos = NodeClock.NEVER;
    busy = false;
    flush();
  }
}
