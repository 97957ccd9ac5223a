package flnet.gateway.core.message;

import flnet.gateway.core.Internal;
import flnet.gateway.core.wire.Message;
import flnet.gateway.core.wire.NetworkParameters;
import flnet.gateway.core.wire.NodeLog;
import flnet.gateway.core.wire.TransactionCode;
import java.util.function.Supplier;

/** Answers the requests that change nothing. It runs on any thread that its sources allow. */
@Internal
public record Queries(
    Supplier<NetworkParameters> parameters, Supplier<NodeLog> log, Device device) {
  /** Returns the response to a request, which is "not implemented" unless that only reads. */
  public Message answer(Message request) {
    return switch (request.code()) {
      case TransactionCode.BYTE_READ -> read(request, 1);
      case TransactionCode.WORD_READ -> read(request, 2);
      case TransactionCode.PARAMETER_READ ->
          request.response(Message.SUCCESS, parameters.get().encode());
      case TransactionCode.PROFILE_READ ->
          request.response(Message.SUCCESS, device.profile().encoded());
      case TransactionCode.LOG_READ -> request.response(Message.SUCCESS, log.get().encode());
      case TransactionCode.ECHO -> request.response(Message.SUCCESS, request.payload());
      default -> request.response(Message.NOT_IMPLEMENTED);
    };
  }

  private Message read(Message request, int unitBytes) {
    int sizeBytes = request.blockSize() * unitBytes;
    if (sizeBytes < 1 || sizeBytes > Message.MAX_DATA_BYTES) {
      return OwnError.BAD_REQUEST.responseTo(request);
    }
    return device
        .read(request.address() * unitBytes, sizeBytes)
        .map(bytes -> request.response(Message.SUCCESS, bytes))
        .orElseGet(() -> OwnError.BAD_ADDRESS.responseTo(request));
  }
}
