package flnet.gateway.opcua.milo.connection;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import flnet.gateway.opcua.milo.Limits;
import flnet.gateway.opcua.milo.encoding.BoundedDecoder;
import flnet.gateway.opcua.milo.encoding.Codecs;
import flnet.gateway.opcua.security.LogText;
import io.netty.buffer.ByteBuf;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaSerializationException;
import org.eclipse.milo.opcua.stack.core.encoding.DataTypeCodec;
import org.eclipse.milo.opcua.stack.core.encoding.EncodingContext;
import org.eclipse.milo.opcua.stack.core.types.UaRequestMessageType;
import org.eclipse.milo.opcua.stack.core.types.UaStructuredType;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CallRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateMonitoredItemsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.DeleteMonitoredItemsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ModifyMonitoredItemsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.OpenSecureChannelRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.PublishRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.RegisterNodesRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.RequestHeader;
import org.eclipse.milo.opcua.stack.core.types.structured.SetMonitoringModeRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.SetTriggeringRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.TranslateBrowsePathsToNodeIdsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.UnregisterNodesRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteRequest;

/** Decodes one connection's requests within its memory budget, on its event loop. */
final class RequestReader implements Codecs.Reader {
  /** The heap that a request takes besides its content, for its futures, context and queueing. */
  private static final int OVERHEAD_BYTES = 1024;

  /**
   * The requests that list many operations, and so may be large. All others must be small, because
   * a session keeps parts of some of them for its whole life.
   */
  private static final Set<Class<?>> BULK =
      Set.of(
          ReadRequest.class,
          WriteRequest.class,
          CallRequest.class,
          HistoryReadRequest.class,
          BrowseRequest.class,
          TranslateBrowsePathsToNodeIdsRequest.class,
          RegisterNodesRequest.class,
          UnregisterNodesRequest.class,
          CreateMonitoredItemsRequest.class,
          ModifyMonitoredItemsRequest.class,
          DeleteMonitoredItemsRequest.class,
          SetMonitoringModeRequest.class,
          SetTriggeringRequest.class,
          PublishRequest.class);

  private static final RequestHeader NO_HEADER =
      new RequestHeader(
          NodeId.NULL_VALUE, DateTime.NULL_VALUE, uint(0), uint(0), null, uint(0), null);

  private final EncodingContext plain;
  private final Connection connection;
  private final Consumer<OpenSecureChannelRequest> onOpen;

  /** The statuses that have been logged. Each is logged once, or one client could fill the log. */
  private final Set<StatusCode> logged = new HashSet<>();

  /** The bytes of the budget that the request now being decoded has taken. */
  private long takenBytes;

  RequestReader(
      EncodingContext plain, Connection connection, Consumer<OpenSecureChannelRequest> onOpen) {
    this.plain = plain;
    this.connection = connection;
    this.onOpen = onOpen;
  }

  @Override
  public UaStructuredType read(DataTypeCodec codec, ByteBuf bytes) {

    takenBytes = 0;
    ByteBuf start = bytes.duplicate();
    UaRequestMessageType request;
    try {
      request = decode(codec, bytes);
    } catch (UaSerializationException e) {
      connection.memory().give(takenBytes);
      return refuse(codec.getType(), start, e);
    }
    if (request instanceof OpenSecureChannelRequest open) {
      connection.memory().give(takenBytes);
      onOpen.accept(open);
      return open;
    }
    return new Received(request.getRequestHeader(), request, StatusCode.GOOD, takenBytes);
  }

  private UaRequestMessageType decode(DataTypeCodec codec, ByteBuf bytes) {
    Class<?> type = codec.getType();
    if (!UaRequestMessageType.class.isAssignableFrom(type)) {
      throw new UaSerializationException(StatusCodes.Bad_ServiceUnsupported, "it is no request");
    }
    boolean bulk = connection.isLoggedIn() && BULK.contains(type);
    if (!bulk && bytes.readableBytes() > Limits.SMALL_REQUEST_BYTES) {
      throw new UaSerializationException(
          StatusCodes.Bad_RequestTooLarge,
          "it is larger than " + (Limits.SMALL_REQUEST_BYTES >> 10) + " KiB");
    }
    RequestMemory.Use use = use(type);
    take(OVERHEAD_BYTES, use);
    int maxArrayLength = bulk ? Limits.ARRAY_LENGTH : Limits.SMALL_ARRAY_LENGTH;
    return (UaRequestMessageType)
        new BoundedDecoder(plain, bytes, maxArrayLength, cost -> take(cost, use)).read(codec);
  }

  private RequestMemory.Use use(Class<?> type) {
    if (!connection.isLoggedIn()) {
      return RequestMemory.Use.BEFORE_LOGIN;
    }
    if (type == PublishRequest.class) {
      return RequestMemory.Use.PUBLISH;
    }
    return type == WriteRequest.class ? RequestMemory.Use.WRITE : RequestMemory.Use.ORDINARY;
  }

  private void take(long bytes, RequestMemory.Use use) {
    if (connection.memory().take(bytes, use)) {
      takenBytes += bytes;
    } else if (takenBytes + bytes > connection.memory().share(use)) {
      throw new UaSerializationException(
          StatusCodes.Bad_RequestTooLarge,
          "it needs more memory than one client may have. Send fewer operations at once, or raise -Xmx in JAVA_OPTS");
    } else {
      throw new UaSerializationException(
          use == RequestMemory.Use.PUBLISH
              ? StatusCodes.Bad_TooManyPublishRequests
              : StatusCodes.Bad_ServerTooBusy,
          "the requests that wait hold too much memory");
    }
  }

  private Received refuse(Class<?> type, ByteBuf bytes, UaSerializationException failure) {
    String reason =
        failure.getCause() == null ? String.valueOf(failure.getMessage()) : "it is malformed";

    if (logged.add(failure.getStatusCode())) {
      connection.warn(
          "Refused a "
              + type.getSimpleName()
              + " from "
              + connection.address()
              + " with "
              + LogText.status(failure.getStatusCode())
              + ": "
              + reason
              + ".");
    }
    return new Received(header(bytes), null, failure.getStatusCode(), 0);
  }

  /**
   * Decodes only the header of a refused request, since the answer must carry its handle. Returns
   * an empty header if even that cannot be read.
   */
  private RequestHeader header(ByteBuf bytes) {
    try {
      ByteBuf start =
          bytes.slice(
              bytes.readerIndex(), Math.min(bytes.readableBytes(), Limits.SMALL_REQUEST_BYTES));
      return (RequestHeader)
          new BoundedDecoder(plain, start, 0, cost -> {}).read(new RequestHeader.Codec());
    } catch (UaSerializationException e) {
      return NO_HEADER;
    }
  }
}
