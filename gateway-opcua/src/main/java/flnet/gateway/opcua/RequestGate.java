package flnet.gateway.opcua;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.encoding.EncodingContext;
import org.eclipse.milo.opcua.stack.core.security.CertificateManager;
import org.eclipse.milo.opcua.stack.core.types.UaRequestMessageType;
import org.eclipse.milo.opcua.stack.core.types.UaResponseMessageType;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.structured.AddNodesRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.AddReferencesRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.DeleteNodesRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.DeleteReferencesRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.EndpointDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryUpdateRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.PublishRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.PublishResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteValue;
import org.eclipse.milo.opcua.stack.core.util.Lists;
import org.eclipse.milo.opcua.stack.transport.server.ServerApplicationContext;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;

/** Stands between the transport and the server, and sends requests through their connection. */
record RequestGate(ServerApplicationContext server, PublishOrder order)
    implements ServerApplicationContext {
  RequestGate(OpcUaServer server) {
    this(
        server.getApplicationContext(),
        new PublishOrder(
            server.getSubscriptions()::containsKey,
            CompletableFuture.delayedExecutor(
                Limits.OVERTAKEN_TIME.toMillis(),
                TimeUnit.MILLISECONDS,
                server.getExecutorService())));
  }

  @Override
  public CompletableFuture<UaResponseMessageType> handleServiceRequest(
      ServiceRequestContext context, UaRequestMessageType request) {
    Connection connection = context.getChannel().pipeline().get(Connection.class);
    if (connection == null) {
      return CompletableFuture.failedFuture(new UaException(StatusCodes.Bad_ConnectionClosed));
    }
    if (changesNodes(request)) {
      return CompletableFuture.failedFuture(new UaException(StatusCodes.Bad_ServiceUnsupported));
    }
    // A Publish waits by design and holds no thread; its session bounds how many do.
    if (request instanceof PublishRequest) {
      connection.claimBytes();
      return publish(context, request);
    }
    return connection.submit(() -> server.handleServiceRequest(context, request), written(request));
  }

  /** Answers go out through the event loop's queue, which keeps the order that they are put in. */
  @SuppressWarnings("FutureReturnValueIgnored") // both outcomes go to the answer
  private CompletableFuture<UaResponseMessageType> publish(
      ServiceRequestContext context, UaRequestMessageType request) {
    Executor eventLoop = context.getChannel().eventLoop();
    CompletableFuture<UaResponseMessageType> answer = new CompletableFuture<>();
    server
        .handleServiceRequest(context, request)
        .whenComplete(
            (response, failure) -> {
              if (response instanceof PublishResponse published) {
                order.submit(
                    published.getSubscriptionId(),
                    published.getNotificationMessage(),
                    () -> eventLoop.execute(() -> answer.complete(response)));
              } else {
                answer.completeExceptionally(failure);
              }
            });
    return answer;
  }

  private static Set<NodeId> written(UaRequestMessageType request) {
    return request instanceof WriteRequest write
        ? Lists.ofNullable(write.getNodesToWrite()).stream()
            .map(WriteValue::getNodeId)
            .collect(Collectors.toSet())
        : Set.of();
  }

  private static boolean changesNodes(UaRequestMessageType request) {
    return request instanceof AddNodesRequest
        || request instanceof DeleteNodesRequest
        || request instanceof AddReferencesRequest
        || request instanceof DeleteReferencesRequest
        || request instanceof HistoryUpdateRequest;
  }

  @Override
  public List<EndpointDescription> getEndpointDescriptions() {
    return server.getEndpointDescriptions();
  }

  @Override
  public CertificateManager getCertificateManager() {
    return server.getCertificateManager();
  }

  @Override
  public EncodingContext getEncodingContext() {
    return server.getEncodingContext();
  }

  @Override
  public Long getNextSecureChannelId() {
    return server.getNextSecureChannelId();
  }

  @Override
  public Long getNextSecureChannelTokenId() {
    return server.getNextSecureChannelTokenId();
  }
}
