package flnet.gateway.opcua.milo.connection;

import flnet.gateway.opcua.milo.monitoring.PacedSubscription;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.stream.Collectors;
import org.eclipse.milo.opcua.sdk.server.SessionManager;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.encoding.EncodingContext;
import org.eclipse.milo.opcua.stack.core.security.CertificateManager;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.types.UaRequestMessageType;
import org.eclipse.milo.opcua.stack.core.types.UaResponseMessageType;
import org.eclipse.milo.opcua.stack.core.types.structured.ActivateSessionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.AddNodesRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.AddReferencesRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSessionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.DeleteNodesRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.DeleteReferencesRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.EndpointDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryUpdateRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.PublishRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteRequest;
import org.eclipse.milo.opcua.stack.core.util.Lists;
import org.eclipse.milo.opcua.stack.transport.server.ServerApplicationContext;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;

/**
 * Stands between one connection's transport and the server. It refuses the services that change
 * nodes, passes other requests through the connection's queue, and frees their memory afterwards.
 *
 * @param codecs decodes each request to a {@link Received}
 */
record RequestGate(
    ServerApplicationContext server,
    EncodingContext codecs,
    Connection connection,
    Handshakes handshakes,
    PublishIntake publishes,
    Semaphore answerBytes,
    SessionManager sessions)
    implements ServerApplicationContext {
  @Override
  public CompletableFuture<UaResponseMessageType> handleServiceRequest(
      ServiceRequestContext context, UaRequestMessageType message) {
    if (!(message instanceof Received received)) {
      return CompletableFuture.failedFuture(new UaException(StatusCodes.Bad_ServiceUnsupported));
    }
    UaRequestMessageType request = received.request();
    if (request == null) {
      return CompletableFuture.failedFuture(new UaException(received.refusal()));
    }
    Exchange exchange = new Exchange(context, connection, answerBytes);
    return serve(exchange, request)
        .whenComplete(
            (response, failure) -> {
              exchange.end();
              connection.memory().give(received.heldBytes());
            });
  }

  private CompletableFuture<UaResponseMessageType> serve(
      Exchange exchange, UaRequestMessageType request) {
    if (changesNodes(request)) {
      return CompletableFuture.failedFuture(new UaException(StatusCodes.Bad_ServiceUnsupported));
    }
    if (request instanceof CreateSessionRequest session
        && exchange.getSecureChannel().getSecurityPolicy() == SecurityPolicy.None) {
      handshakes.checkUnsecuredSession(connection, session);
    }
    if (request instanceof ActivateSessionRequest) {
      long channelId = exchange.getSecureChannel().getChannelId();
      connection.watchSession(
          () ->
              sessions.getAllSessions().stream()
                  .anyMatch(each -> each.getSecureChannelId() == channelId));
    }
    // A Publish bypasses the queue: it waits by design, holds no thread, and is limited by its
    // session.
    return request instanceof PublishRequest
        ? publishes.submit(exchange, request)
        : connection.submit(() -> server.handleServiceRequest(exchange, request), written(request));
  }

  /**
   * The paths of the nodes that a request writes. NodeIds would not do: a client can make their
   * hash codes collide, and a set of them is then slow enough to stall the event loop.
   */
  private static Set<String> written(UaRequestMessageType request) {
    return request instanceof WriteRequest write
        ? Lists.ofNullable(write.getNodesToWrite()).stream()
            .map(value -> value.getNodeId().getIdentifier() instanceof String path ? path : "")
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
    return codecs;
  }

  @Override
  public Long getNextSecureChannelId() {
    return server.getNextSecureChannelId();
  }

  @Override
  public Long getNextSecureChannelTokenId() {
    // Milo would count token ids from 0 at each start, so they would repeat after a restart.
    return PacedSubscription.randomId();
  }
}
