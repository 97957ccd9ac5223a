package flnet.gateway.opcua.milo.service;

import flnet.gateway.core.Internal;
import flnet.gateway.opcua.milo.connection.Exchange;
import flnet.gateway.opcua.milo.connection.Handshakes;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.servicesets.impl.DefaultSessionServiceSet;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.structured.ActivateSessionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ActivateSessionResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSessionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSessionResponse;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;

/** The session services, with the endpoints as the client dialled them and each refusal logged. */
@Internal
public final class Sessions extends DefaultSessionServiceSet {
  private final OpcUaServer server;
  private final Handshakes handshakes;

  public Sessions(OpcUaServer server, Handshakes handshakes) {
    super(server);
    this.server = server;
    this.handshakes = handshakes;
  }

  /**
   * Creates a session. The answer lists the endpoints under the URL that the client dialled,
   * because a client compares them with those that it discovered.
   */
  @Override
  public CreateSessionResponse onCreateSession(
      ServiceRequestContext context, CreateSessionRequest request) throws UaException {
    CreateSessionResponse created;
    try {
      if (request.getRequestedSessionTimeout().isNaN()) {
        throw new UaException(StatusCodes.Bad_InvalidArgument, "the session timeout is no number");
      }
      created = super.onCreateSession(context, request);
    } catch (UaException e) {
      handshakes.sessionRefused(Exchange.of(context).connection(), request, e);
      throw e;
    }
    return new CreateSessionResponse(
        created.getResponseHeader(),
        created.getSessionId(),
        created.getAuthenticationToken(),
        created.getRevisedSessionTimeout(),
        created.getServerNonce(),
        created.getServerCertificate(),
        Endpoints.at(
            Endpoints.dialled(context, request.getEndpointUrl()), created.getServerEndpoints()),
        created.getServerSoftwareCertificates(),
        created.getServerSignature(),
        created.getMaxRequestMessageSize());
  }

  @Override
  public ActivateSessionResponse onActivateSession(
      ServiceRequestContext context, ActivateSessionRequest request) throws UaException {
    try {
      return super.onActivateSession(context, request);
    } catch (UaException e) {
      handshakes.loginRefused(
          Exchange.of(context).connection(),
          Operations.decode(server, request.getUserIdentityToken()),
          e);
      throw e;
    }
  }
}
