package flnet.gateway.opcua.milo.connection;

import flnet.gateway.opcua.milo.Limits;
import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.UaResponseMessageType;
import org.jspecify.annotations.Nullable;

/**
 * The requests of one connection: how many run at once, how many wait and for how long. Writes to
 * one node run in the order of their arrival, so that a button's release cannot overtake its press.
 * Only the connection's event loop may call it.
 */
final class RequestQueue {
  private record Request(
      Supplier<CompletableFuture<UaResponseMessageType>> work,
      CompletableFuture<UaResponseMessageType> answer,
      Set<String> writes,
      long arrivedNanos) {}

  private final Executor eventLoop;
  private final LongSupplier nanoTime;
  private final Runnable onRefusal;
  private final Queue<Request> waiting = new ArrayDeque<>();
  private final Set<String> beingWritten = new HashSet<>();
  private int running;

  private boolean paused;

  RequestQueue(Executor eventLoop, LongSupplier nanoTime, Runnable onRefusal) {
    this.eventLoop = eventLoop;
    this.nanoTime = nanoTime;
    this.onRefusal = onRefusal;
  }

  /**
   * Runs a request now or later, or fails it with {@code Bad_ServerTooBusy} without running it.
   *
   * @param writes the nodes that it writes
   */
  CompletableFuture<UaResponseMessageType> submit(
      Supplier<CompletableFuture<UaResponseMessageType>> work, Set<String> writes) {
    Request request = new Request(work, new CompletableFuture<>(), writes, nanoTime.getAsLong());
    if (waiting.size() >= places(Limits.WAITING_PER_CONNECTION, !writes.isEmpty())) {
      refuse(request);
    } else {
      waiting.add(request);

      runWaiting();
    }
    return request.answer();
  }

  /** While paused, no further request starts. */
  void setPaused(boolean paused) {
    this.paused = paused;
    runWaiting();
  }

  /** Fails the requests that have not started. */
  void clear() {
    waiting.forEach(
        request ->
            request
                .answer()
                .completeExceptionally(new UaException(StatusCodes.Bad_ConnectionClosed)));
    waiting.clear();
  }

  private void runWaiting() {
    for (Request next = takeNext(); next != null; next = takeNext()) {
      // A write that is carried out long after the client has given up would surprise an operator.
      if (nanoTime.getAsLong() - next.arrivedNanos() > Limits.WAITING_TIME.toNanos()) {
        refuse(next);
      } else {
        run(next);
      }
    }
  }

  private @Nullable Request takeNext() {
    if (paused || running >= places(Limits.RUNNING_PER_CONNECTION, true)) {
      return null;
    }
    Set<String> heldBack = new HashSet<>();
    for (Iterator<Request> requests = waiting.iterator(); requests.hasNext(); ) {
      Request request = requests.next();
      if (running < places(Limits.RUNNING_PER_CONNECTION, !request.writes().isEmpty())
          && request.writes().stream()
              .noneMatch(node -> beingWritten.contains(node) || heldBack.contains(node))) {
        requests.remove();

        return request;
      }
      heldBack.addAll(request.writes());
    }
    return null;
  }

  /**
   * Returns the limit on running or waiting requests. Writes get a quarter more than the ordinary
   * limit, so that a client's slow reads do not hold up its operator.
   */
  private static int places(int ordinary, boolean forWrite) {
    return forWrite ? ordinary + ordinary / 4 : ordinary;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // the outcome goes to the request's answer
  private void run(Request request) {
    running++;
    beingWritten.addAll(request.writes());

    request
        .work()
        .get()
        .orTimeout(Limits.RUNNING_TIME.toMillis(), TimeUnit.MILLISECONDS)
        .whenCompleteAsync((response, failure) -> finish(request, response, failure), eventLoop);
  }

  private void finish(
      Request request, @Nullable UaResponseMessageType response, @Nullable Throwable failure) {
    running--;
    beingWritten.removeAll(request.writes());
    if (failure == null) {
      request.answer().complete(response);
    } else {
      request
          .answer()
          .completeExceptionally(
              failure instanceof TimeoutException
                  ? new UaException(StatusCodes.Bad_Timeout)
                  : failure);
    }
    runWaiting();
  }

  private void refuse(Request request) {
    onRefusal.run();
    request.answer().completeExceptionally(new UaException(StatusCodes.Bad_ServerTooBusy));
  }
}
