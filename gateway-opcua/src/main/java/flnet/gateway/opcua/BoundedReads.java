package flnet.gateway.opcua;

import flnet.gateway.core.wire.Area;
import java.util.Arrays;
import java.util.List;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.util.Lists;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;

/** Refuses a Read whose arrays would fill the heap long before the answer is found too large. */
final class BoundedReads extends Audited.Writes {
  private final OpcUaServer server;

  BoundedReads(OpcUaServer server) {
    super(server);
    this.server = server;
  }

  @Override
  public ReadResponse onRead(ServiceRequestContext context, ReadRequest request)
      throws UaException {
    List<ReadValueId> reads = Lists.ofNullable(request.getNodesToRead());
    if (reads.size() > Limits.ELEMENTS_PER_READ / Area.TWO.sizeWords()) {
      Session session = server.getSessionManager().getSession(context, request.getRequestHeader());
      if (Arrays.stream(ValueSizes.elements(server, session, reads)).asLongStream().sum()
          > Limits.ELEMENTS_PER_READ) {
        throw new UaException(StatusCodes.Bad_ResponseTooLarge);
      }
    }
    return super.onRead(context, request);
  }
}
