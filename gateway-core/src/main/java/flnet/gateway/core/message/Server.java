package flnet.gateway.core.message;

import flnet.gateway.core.wire.Message;
import flnet.gateway.core.wire.ParameterChange;
import flnet.gateway.core.wire.TransactionCode;
import flnet.gateway.core.wire.VendorKey;
import java.util.Set;

/** Answers other nodes' requests. */
final class Server {
  /**
   * This node's error codes are one little-endian word: 1 for a bad request, 2 for a bad address.
   */
  private static final byte[] BAD_REQUEST = {1, 0};

  private static final byte[] BAD_ADDRESS = {2, 0};

  /** A response, and what to do once it has been delivered or given up. */
  record Answer(Message response, Runnable afterwards) {
    Answer(Message response) {
      this(response, () -> {});
    }
  }

  private final Host host;
  private final Device device;
  private final Set<OptionalService> services;

  Server(Host host, Device device, Set<OptionalService> services) {
    this.host = host;
    this.device = device;
    this.services = services;
  }

  Answer answer(Message request) {
    if (!serves(request.code())) {
      return new Answer(request.response(Message.NOT_IMPLEMENTED));
    }
    if (request.code() == TransactionCode.PARAMETER_WRITE) {
      return ParameterChange.decode(request.payload())
          .map(change -> new Answer(success(request), () -> host.change(change)))
          .orElseGet(() -> new Answer(request.response(Message.ERROR, BAD_REQUEST)));
    }
    return new Answer(respond(request));
  }

  private boolean serves(int code) {
    return switch (code) {
      case TransactionCode.BYTE_READ, TransactionCode.WORD_READ ->
          services.contains(OptionalService.BLOCK_READ);
      case TransactionCode.BYTE_WRITE, TransactionCode.WORD_WRITE ->
          services.contains(OptionalService.BLOCK_WRITE);
      case TransactionCode.PARAMETER_WRITE -> services.contains(OptionalService.PARAMETER_WRITE);
      case TransactionCode.START, TransactionCode.STOP ->
          services.contains(OptionalService.START_STOP);
      default -> true;
    };
  }

  private Message respond(Message request) {
    return switch (request.code()) {
      case TransactionCode.BYTE_READ -> read(request, 1);
      case TransactionCode.WORD_READ -> read(request, 2);
      case TransactionCode.BYTE_WRITE -> write(request, 1);
      case TransactionCode.WORD_WRITE -> write(request, 2);
      case TransactionCode.PARAMETER_READ -> success(request, host.parameters().encode());
      case TransactionCode.PROFILE_READ -> success(request, device.profile().encoded());
      case TransactionCode.LOG_READ -> success(request, host.log().encode());
      case TransactionCode.ECHO -> success(request, request.payload());
      case TransactionCode.VENDOR -> vendor(request);
      case TransactionCode.START, TransactionCode.STOP -> {
        host.setRunning(request.code() == TransactionCode.START);
        yield success(request);
      }
      case TransactionCode.LOG_CLEAR -> {
        host.clearLog();
        yield success(request);
      }
      default -> request.response(Message.NOT_IMPLEMENTED);
    };
  }

  private Message read(Message request, int unitBytes) {
    int sizeBytes = request.blockSize() * unitBytes;
    if (sizeBytes < 1 || sizeBytes > Message.MAX_DATA_BYTES) {
      return request.response(Message.ERROR, BAD_REQUEST);
    }
    return device
        .read(request.address() * unitBytes, sizeBytes)
        .map(bytes -> success(request, bytes))
        .orElseGet(() -> request.response(Message.ERROR, BAD_ADDRESS));
  }

  private Message write(Message request, int unitBytes) {
    if (request.blockSize() < 1 || request.blockSize() * unitBytes != request.payload().length) {
      return request.response(Message.ERROR, BAD_REQUEST);
    }
    return device.write(request.address() * unitBytes, request.payload())
        ? success(request)
        : request.response(Message.ERROR, BAD_ADDRESS);
  }

  private Message vendor(Message request) {
    VendorKey key = VendorKey.read(request.payload());
    return device
        .vendorMessage(key, VendorKey.after(request.payload()))
        .map(data -> success(request, key.before(data)))
        .orElseGet(() -> request.response(Message.NOT_IMPLEMENTED, key.before(new byte[0])));
  }

  private static Message success(Message request, byte... payload) {
    return request.response(Message.SUCCESS, payload);
  }
}
