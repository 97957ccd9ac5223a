package flnet.gateway.core.message;

import flnet.gateway.core.wire.Message;
import flnet.gateway.core.wire.ParameterChange;
import flnet.gateway.core.wire.TransactionCode;
import flnet.gateway.core.wire.VendorKey;
import java.util.Set;

/** Answers other nodes' requests. */
final class Server {
  /** A response, and what to do once it has been delivered or given up. */
  record Answer(Message response, Runnable afterwards) {
    Answer(Message response) {
      this(response, () -> {});
    }
  }

  private final Host host;
  private final Device device;
  private final Queries queries;
  private final Set<OptionalService> services;

  Server(Host host, Device device, Set<OptionalService> services) {
    this.host = host;
    this.device = device;
    queries = new Queries(host::parameters, host::log, device);
    this.services = services;
  }

  Answer answer(Message request) {
    if (!OptionalService.allow(services, request.code())) {
      return new Answer(request.response(Message.NOT_IMPLEMENTED));
    }
    if (request.code() == TransactionCode.PARAMETER_WRITE) {
      return ParameterChange.decode(request.payload())
          .map(change -> new Answer(success(request), () -> host.change(change)))
          .orElseGet(() -> new Answer(OwnError.BAD_REQUEST.responseTo(request)));
    }
    return new Answer(respond(request));
  }

  private Message respond(Message request) {
    return switch (request.code()) {
      case TransactionCode.BYTE_WRITE -> write(request, 1);
      case TransactionCode.WORD_WRITE -> write(request, 2);
      case TransactionCode.VENDOR -> vendor(request);
      case TransactionCode.START, TransactionCode.STOP -> {
        host.setRunning(request.code() == TransactionCode.START);
        yield success(request);
      }
      case TransactionCode.LOG_CLEAR -> {
        host.clearLog();
        yield success(request);
      }
      default -> queries.answer(request);
    };
  }

  private Message write(Message request, int unitBytes) {
    if (request.blockSize() < 1 || request.blockSize() * unitBytes != request.payload().length) {
      return OwnError.BAD_REQUEST.responseTo(request);
    }
    return device.write(request.address() * unitBytes, request.payload())
        ? success(request)
        : OwnError.BAD_ADDRESS.responseTo(request);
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
