package flnet.gateway.opcua.space.model;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.Internal;
import flnet.gateway.core.tag.TagException;
import flnet.gateway.opcua.security.Caller;
import flnet.gateway.opcua.security.Role;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DiagnosticInfo;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Why one operation of a request failed: a status code, and a reason for the user. */
@Internal
public final class Refusal extends RuntimeException {
  private static final Logger LOG = LoggerFactory.getLogger(Refusal.class);

  private final long status;
  private final String reason;

  public Refusal(long status, String reason) {
    super(reason, null, false, false);
    this.status = status;
    this.reason = reason;
  }

  /** The refusal that stands for a failure of the core. */
  public static Refusal of(@Nullable Throwable failure) {
    if (failure instanceof Refusal refusal) {
      return refusal;
    }
    if (failure instanceof FlnetException flnet) {
      return new Refusal(status(flnet.reason()), String.valueOf(flnet.getMessage()));
    }
    if (failure instanceof TagException tag) {
      return new Refusal(status(tag.reason()), String.valueOf(tag.getMessage()));
    }
    LOG.error("An OPC UA request failed unexpectedly", failure);
    return new Refusal(
        StatusCodes.Bad_InternalError, "The outcome is unknown; see the gateway's log");
  }

  public static Refusal unknownNode() {
    return new Refusal(StatusCodes.Bad_NodeIdUnknown, "There is no such node");
  }

  public static Refusal monitorMode(long status) {
    return new Refusal(status, "In monitor mode the gateway sends nothing; set mode = member");
  }

  public static void unless(Caller caller, Role needed) {
    if (!caller.has(needed)) {
      throw new Refusal(
          StatusCodes.Bad_UserAccessDenied,
          "This needs the role " + needed.key() + ", not " + caller.role().key());
    }
  }

  public StatusCode status() {
    return new StatusCode(status);
  }

  public String reason() {
    return reason;
  }

  public DiagnosticInfo diagnostic() {
    return new DiagnosticInfo(-1, -1, -1, -1, reason, null, null);
  }

  private static long status(FlnetException.Reason reason) {
    return switch (reason) {
      case NOT_IN_RING -> StatusCodes.Bad_NotConnected;
      case MONITOR_MODE, MESSAGES_OFF -> StatusCodes.Bad_OutOfService;
      case NOT_OWN_AREA -> StatusCodes.Bad_ConfigurationError;
      case NODE_ABSENT -> StatusCodes.Bad_NoCommunication;
      case QUEUE_FULL, EXPIRED -> StatusCodes.Bad_ResourceUnavailable;
      case REFUSED -> StatusCodes.Bad_RequestNotAllowed;
      case NOT_IMPLEMENTED -> StatusCodes.Bad_NotImplemented;
      case DEVICE_ERROR -> StatusCodes.Bad_DeviceFailure;
      case BAD_RESPONSE -> StatusCodes.Bad_UnknownResponse;
      case NO_ANSWER -> StatusCodes.Bad_Timeout;
    };
  }

  private static long status(TagException.Reason reason) {
    return switch (reason) {
      case TYPE_MISMATCH -> StatusCodes.Bad_TypeMismatch;
      case OUT_OF_RANGE -> StatusCodes.Bad_OutOfRange;
      case BAD_INDEX -> StatusCodes.Bad_IndexRangeNoData;
      case NOT_WRITABLE -> StatusCodes.Bad_NotWritable;
      case UNKNOWN_TAG -> StatusCodes.Bad_InvalidState;
      case NOT_STORED -> StatusCodes.Bad_ResourceUnavailable;
      case INVALID_DATA -> StatusCodes.Bad_ConfigurationError;
    };
  }
}
