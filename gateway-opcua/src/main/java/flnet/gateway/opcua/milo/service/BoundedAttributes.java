package flnet.gateway.opcua.milo.service;

import flnet.gateway.core.Internal;
import flnet.gateway.opcua.milo.Limits;
import flnet.gateway.opcua.milo.connection.Exchange;
import flnet.gateway.opcua.milo.encoding.Codecs;
import flnet.gateway.opcua.space.history.HistoryReads;
import java.util.Arrays;
import java.util.List;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DiagnosticInfo;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadDetails;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteResponse;
import org.eclipse.milo.opcua.stack.core.util.Lists;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;

/**
 * The Read, Write and HistoryRead services, with answers that fit the heap and the client. A Write
 * that was carried out always gets its results.
 */
@Internal
public final class BoundedAttributes extends Audited.Writes {
  private final OpcUaServer server;
  private final ValueSizes sizes;
  private final HistoryReads history;

  public BoundedAttributes(OpcUaServer server, ValueSizes sizes, HistoryReads history) {
    super(server);
    this.history = history;
    this.server = server;
    this.sizes = sizes;
  }

  @Override
  public ReadResponse onRead(ServiceRequestContext context, ReadRequest request)
      throws UaException {
    server.getSessionManager().getSession(context, request.getRequestHeader());
    List<ReadValueId> reads =
        Operations.atMost(
            server.getConfig().getLimits().getMaxNodesPerRead(), request.getNodesToRead());
    Operations.check(request.getTimestampsToReturn());
    long elements = Arrays.stream(sizes.ofReads(reads)).asLongStream().sum();
    if (elements > Limits.ELEMENTS_PER_READ) {
      throw new UaException(StatusCodes.Bad_ResponseTooLarge);
    }
    Exchange.of(context)
        .reserve(elements * Limits.ELEMENT_BYTES + (long) reads.size() * Limits.OPERATION_BYTES);
    return super.onRead(context, request);
  }

  @Override
  public WriteResponse onWrite(ServiceRequestContext context, WriteRequest request)
      throws UaException {
    Session session = server.getSessionManager().getSession(context, request.getRequestHeader());
    Exchange exchange = Exchange.of(context);
    exchange.requireRoom(
        session, (long) Integer.BYTES * Lists.ofNullable(request.getNodesToWrite()).size());
    WriteResponse response = super.onWrite(context, request);
    boolean fits =
        Lists.ofNullable(response.getDiagnosticInfos()).isEmpty()
            || Codecs.size(server.getStaticEncodingContext(), response) <= exchange.room(session);
    return fits
        ? response
        : new WriteResponse(
            response.getResponseHeader(), response.getResults(), new DiagnosticInfo[0]);
  }

  @Override
  public HistoryReadResponse onHistoryRead(
      ServiceRequestContext context, HistoryReadRequest request) throws UaException {
    Session session = server.getSessionManager().getSession(context, request.getRequestHeader());
    Operations.atMost(
        server.getConfig().getLimits().getMaxNodesPerHistoryReadData(), request.getNodesToRead());
    Object details = Operations.decode(server, request.getHistoryReadDetails());
    if (!(details instanceof HistoryReadDetails) && !request.getReleaseContinuationPoints()) {
      throw new UaException(StatusCodes.Bad_HistoryOperationInvalid);
    }
    Operations.check(request.getTimestampsToReturn());
    return history.read(session, request, details, Exchange.of(context));
  }
}
