package flnet.gateway.opcua.milo.connection;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.UaRequestMessageType;
import org.eclipse.milo.opcua.stack.core.types.UaResponseMessageType;
import org.eclipse.milo.opcua.stack.core.types.structured.PublishResponse;
import org.eclipse.milo.opcua.stack.transport.server.ServerApplicationContext;

/**
 * Hands one connection's Publish requests to the server one at a time. Milo would give each a
 * thread of its own, so they could overtake each other and pass the session's limit together. The
 * connection's {@link RequestMemory} bounds those that wait here. Only its event loop may call it.
 */
final class PublishIntake {
  private final ServerApplicationContext server;
  private final PublishOrder order;

  /** Completes when the latest request has joined its session's queue, or has been answered. */
  private CompletableFuture<?> latest = CompletableFuture.completedFuture(true);

  PublishIntake(ServerApplicationContext server, PublishOrder order) {
    this.server = server;
    this.order = order;
  }

  /**
   * Serves a Publish. Its answer passes through {@link PublishOrder} and then the event loop's task
   * queue, which keeps that order.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // both outcomes go to the answer
  CompletableFuture<UaResponseMessageType> submit(Exchange exchange, UaRequestMessageType request) {
    Executor eventLoop = exchange.getChannel().eventLoop();
    CompletableFuture<UaResponseMessageType> answer = new CompletableFuture<>();
    // The event loop takes each step, or a long row of refusals would nest on one stack.
    latest
        .thenComposeAsync(previous -> handOver(exchange, request), eventLoop)
        .whenComplete(
            (response, failure) -> {
              exchange.markQueued();
              if (response instanceof PublishResponse published) {
                order.submit(published, () -> eventLoop.execute(() -> answer.complete(response)));
              } else {
                answer.completeExceptionally(failure);
              }
            });
    latest = exchange.queued();
    return answer;
  }

  private CompletableFuture<UaResponseMessageType> handOver(
      Exchange exchange, UaRequestMessageType request) {
    return exchange.getChannel().isActive()
        ? server.handleServiceRequest(exchange, request)
        : CompletableFuture.failedFuture(new UaException(StatusCodes.Bad_SecureChannelClosed));
  }
}
