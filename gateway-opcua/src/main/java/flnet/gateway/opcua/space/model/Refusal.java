package flnet.gateway.opcua.space.model;

import flnet.gateway.core.Internal;
import flnet.gateway.core.access.Result;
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
    Result result = Result.of(failure);
    if (failure != null && result != Result.INTERNAL_ERROR) {
      return new Refusal(result.statusCode(), String.valueOf(failure.getMessage()));
    }
    LOG.error("An OPC UA request failed unexpectedly", failure);
    return new Refusal(
        StatusCodes.Bad_InternalError, "The outcome is unknown; see the gateway's log");
  }

  public static Refusal unknownNode() {
    return new Refusal(StatusCodes.Bad_NodeIdUnknown, "There is no such node");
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
}
