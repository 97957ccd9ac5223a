package flnet.gateway.core.access;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.Internal;
import flnet.gateway.core.tag.TagException;
import org.jspecify.annotations.Nullable;

/**
 * How a write, a message or an action on an alarm ended. Every face answers and audits in these
 * terms. They have the names and numbers of OPC UA's status codes, so that one failure reads the
 * same everywhere.
 */
@Internal
public enum Result {
  GOOD("Good", 0),
  USER_ACCESS_DENIED("Bad_UserAccessDenied", 0x801F0000L),
  NOT_WRITABLE("Bad_NotWritable", 0x803B0000L),
  NOT_CONNECTED("Bad_NotConnected", 0x808A0000L),
  OUT_OF_SERVICE("Bad_OutOfService", 0x808D0000L),
  CONFIGURATION_ERROR("Bad_ConfigurationError", 0x80890000L),
  NO_COMMUNICATION("Bad_NoCommunication", 0x80310000L),
  RESOURCE_UNAVAILABLE("Bad_ResourceUnavailable", 0x80040000L),
  REQUEST_NOT_ALLOWED("Bad_RequestNotAllowed", 0x80E40000L),
  NOT_IMPLEMENTED("Bad_NotImplemented", 0x80400000L),
  DEVICE_FAILURE("Bad_DeviceFailure", 0x808B0000L),
  UNKNOWN_RESPONSE("Bad_UnknownResponse", 0x80090000L),
  TIMEOUT("Bad_Timeout", 0x800A0000L),
  TYPE_MISMATCH("Bad_TypeMismatch", 0x80740000L),
  OUT_OF_RANGE("Bad_OutOfRange", 0x803C0000L),
  INDEX_RANGE_NO_DATA("Bad_IndexRangeNoData", 0x80370000L),
  INVALID_STATE("Bad_InvalidState", 0x80AF0000L),
  NODE_ID_UNKNOWN("Bad_NodeIdUnknown", 0x80340000L),
  INVALID_ARGUMENT("Bad_InvalidArgument", 0x80AB0000L),
  INVALID_TIMESTAMP("Bad_InvalidTimestamp", 0x80230000L),
  DECODING_ERROR("Bad_DecodingError", 0x80070000L),
  REQUEST_TOO_LARGE("Bad_RequestTooLarge", 0x80B80000L),
  EVENT_ID_UNKNOWN("Bad_EventIdUnknown", 0x809A0000L),
  ALREADY_ACKNOWLEDGED("Bad_ConditionBranchAlreadyAcked", 0x80CF0000L),
  ALREADY_ENABLED("Bad_ConditionAlreadyEnabled", 0x80CC0000L),
  ALREADY_DISABLED("Bad_ConditionAlreadyDisabled", 0x80980000L),
  CONDITION_DISABLED("Bad_ConditionDisabled", 0x80990000L),
  INTERNAL_ERROR("Bad_InternalError", 0x80020000L);

  private final String statusName;
  private final long statusCode;

  Result(String statusName, long statusCode) {
    this.statusName = statusName;
    this.statusCode = statusCode;
  }

  /** The result that stands for a failure: INTERNAL_ERROR unless it is one of the core's own. */
  public static Result of(@Nullable Throwable failure) {
    if (failure instanceof AccessException access) {
      return access.result();
    }
    if (failure instanceof FlnetException flnet) {
      return of(flnet.reason());
    }
    return failure instanceof TagException tag ? of(tag.reason()) : INTERNAL_ERROR;
  }

  private static Result of(FlnetException.Reason reason) {
    return switch (reason) {
      case NOT_IN_RING -> NOT_CONNECTED;
      case MONITOR_MODE, MESSAGES_OFF -> OUT_OF_SERVICE;
      case NOT_OWN_AREA -> CONFIGURATION_ERROR;
      case NODE_ABSENT -> NO_COMMUNICATION;
      case QUEUE_FULL, EXPIRED -> RESOURCE_UNAVAILABLE;
      case REFUSED -> REQUEST_NOT_ALLOWED;
      case NOT_IMPLEMENTED -> NOT_IMPLEMENTED;
      case DEVICE_ERROR -> DEVICE_FAILURE;
      case BAD_RESPONSE -> UNKNOWN_RESPONSE;
      case NO_ANSWER -> TIMEOUT;
    };
  }

  private static Result of(TagException.Reason reason) {
    return switch (reason) {
      case TYPE_MISMATCH -> TYPE_MISMATCH;
      case OUT_OF_RANGE -> OUT_OF_RANGE;
      case BAD_INDEX -> INDEX_RANGE_NO_DATA;
      case NOT_WRITABLE -> NOT_WRITABLE;
      case UNKNOWN_TAG -> INVALID_STATE;
      case NOT_STORED -> RESOURCE_UNAVAILABLE;
      case INVALID_DATA -> CONFIGURATION_ERROR;
    };
  }

  public String statusName() {
    return statusName;
  }

  public long statusCode() {
    return statusCode;
  }
}
