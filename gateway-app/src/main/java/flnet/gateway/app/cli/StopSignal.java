package flnet.gateway.app.cli;

import flnet.gateway.core.Internal;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.slf4j.LoggerFactory;

/**
 * The request that this process stop: Ctrl-C, SIGTERM, or the Windows service's stop. A command
 * that waits for it closes what it opened and returns, so the process exits with status 0. Whatever
 * the command does, the process has ended 5 seconds after the request.
 */
@Internal
public final class StopSignal {
  private static final long GRACE_MILLIS = 4200;
  private static final long LAST_LINE_MILLIS = 200;
  private static final StopSignal PROCESS = new StopSignal();

  private final CompletableFuture<Boolean> requested = new CompletableFuture<>();

  private StopSignal() {}

  /** Takes over Ctrl-C and SIGTERM. Call it before opening anything; calling it again is fine. */
  public static StopSignal install() {
    Signals.handle("INT", PROCESS::request);
    Signals.handle("TERM", PROCESS::request);
    return PROCESS;
  }

  /** Asks the process to stop, as a signal does. */
  public void request() {
    if (requested.complete(true)) {
      Thread deadline = new Thread(StopSignal::haltWhenOverdue, "stop-deadline");
      deadline.setDaemon(true);
      deadline.start();
    }
  }

  /** Asks the process to stop, and leaves it as much time as it needs. */
  public void requestWithNoDeadline() {
    requested.complete(true);
  }

  public boolean isRequested() {
    return requested.isDone();
  }

  /** Waits for the request. */
  public void await() {
    requested.join();
  }

  /** Waits for the request, at most this long, and tells whether it came. */
  public boolean await(Duration timeout) {
    return future().completeOnTimeout(false, timeout.toNanos(), TimeUnit.NANOSECONDS).join();
  }

  /** Returns a future that completes when a stop is requested, to wait on together with others. */
  public CompletableFuture<Boolean> future() {
    return requested.copy();
  }

  private static void haltWhenOverdue() {
    try {
      Thread.sleep(GRACE_MILLIS);
      LoggerFactory.getLogger(StopSignal.class).warn("Stopping takes too long; ending at once");
      Thread.sleep(LAST_LINE_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    Runtime.getRuntime().halt(0);
  }
}
