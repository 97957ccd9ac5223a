package flnet.gateway.opcua.milo.connection;

import org.eclipse.milo.opcua.stack.core.types.UaRequestMessageType;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExpandedNodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.structured.RequestHeader;
import org.jspecify.annotations.Nullable;

/**
 * A request as Milo's transport carries it from the {@link RequestReader} to the {@link
 * RequestGate}.
 *
 * @param request null if it was refused while it was decoded
 * @param refusal the answer to a request that is null
 * @param heldBytes the bytes that the request holds in its connection's {@link RequestMemory}
 */
record Received(
    RequestHeader header,
    @Nullable UaRequestMessageType request,
    StatusCode refusal,
    long heldBytes)
    implements UaRequestMessageType {
  @Override
  public RequestHeader getRequestHeader() {
    return header;
  }

  @Override
  public ExpandedNodeId getTypeId() {
    return ExpandedNodeId.NULL_VALUE;
  }

  @Override
  public ExpandedNodeId getBinaryEncodingId() {
    return ExpandedNodeId.NULL_VALUE;
  }

  @Override
  public ExpandedNodeId getXmlEncodingId() {
    return ExpandedNodeId.NULL_VALUE;
  }

  @Override
  public ExpandedNodeId getJsonEncodingId() {
    return ExpandedNodeId.NULL_VALUE;
  }
}
