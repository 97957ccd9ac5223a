package flnet.gateway.opcua.space.request;

import flnet.gateway.core.Internal;
import flnet.gateway.opcua.space.model.Refusal;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import org.eclipse.milo.opcua.sdk.server.ServiceOperationContext;
import org.eclipse.milo.opcua.stack.core.StatusCodes;

/** Bounds how many requests wait for the ring, since each holds a thread, and for how long. */
@Internal
public final class Waiting {
  /**
   * A request gets a place while fewer than its limit wait. So reads, which any viewer can make,
   * leave room for calls, and both leave room for writes.
   */
  enum Purpose {
    READ(128),
    CALL(192),
    WRITE(256);

    private final int limit;

    Purpose(int limit) {
      this.limit = limit;
    }
  }

  private static final long MAX_MILLIS = 60_000;

  private final AtomicInteger taken = new AtomicInteger();

  /** Takes a place, or refuses at once. Call it before anything is sent. */
  Place enter(ServiceOperationContext<?> request, Purpose purpose) {
    if (taken.getAndUpdate(count -> count < purpose.limit ? count + 1 : count) >= purpose.limit) {
      throw new Refusal(
          StatusCodes.Bad_ResourceUnavailable,
          purpose.limit + " requests are waiting for the ring already; nothing was sent");
    }
    // The deadline is 90% of the client's timeout, so that the results of the operations that did
    // finish still reach it.
    long hintMillis = request.getTimeoutHint().longValue();
    long millis = hintMillis == 0 ? MAX_MILLIS : Math.min(MAX_MILLIS, hintMillis * 9 / 10);
    return new Place(System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis));
  }

  /** One request's place, with one deadline for all that it waits for. */
  final class Place implements AutoCloseable {
    private final long deadlineNanos;

    private Place(long deadlineNanos) {
      this.deadlineNanos = deadlineNanos;
    }

    boolean expired() {
      return deadlineNanos - System.nanoTime() <= 0;
    }

    /** Gives the result, or throws a {@link Refusal}. */
    <T> T await(CompletableFuture<T> result) {
      try {
        return result.get(deadlineNanos - System.nanoTime(), TimeUnit.NANOSECONDS);
      } catch (ExecutionException e) {
        throw Refusal.of(e.getCause());
      } catch (TimeoutException e) {
        throw new Refusal(
            StatusCodes.Bad_Timeout, "The request's time is up; the outcome is unknown");
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new Refusal(
            StatusCodes.Bad_Timeout, "The gateway is stopping; the outcome is unknown");
      }
    }

    @Override
    public void close() {
      taken.decrementAndGet();
    }
  }
}
