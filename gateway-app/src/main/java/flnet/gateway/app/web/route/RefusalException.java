package flnet.gateway.app.web.route;

import flnet.gateway.core.Internal;
import io.netty.handler.codec.http.HttpResponseStatus;

/** A request is refused, and nothing was done. The message gives the cause and the fix. */
@Internal
public final class RefusalException extends RuntimeException {
  private final HttpResponseStatus status;
  private final String result;

  private RefusalException(HttpResponseStatus status, String result, String message) {
    super(message, null, false, false);
    this.status = status;
    this.result = result;
  }

  public static RefusalException badInput(String message) {
    return new RefusalException(HttpResponseStatus.BAD_REQUEST, "Bad_InvalidArgument", message);
  }

  public static RefusalException notFound(String message) {
    return new RefusalException(HttpResponseStatus.NOT_FOUND, "Bad_NotFound", message);
  }

  public static RefusalException outdated(String message) {
    return new RefusalException(HttpResponseStatus.CONFLICT, "Bad_InvalidState", message);
  }

  public static RefusalException tooMany(String message) {
    return new RefusalException(HttpResponseStatus.TOO_MANY_REQUESTS, "Bad_ServerTooBusy", message);
  }

  public static RefusalException unavailable(String message) {
    return new RefusalException(
        HttpResponseStatus.SERVICE_UNAVAILABLE, "Bad_ResourceUnavailable", message);
  }

  static RefusalException noLogin(String message) {
    return new RefusalException(HttpResponseStatus.UNAUTHORIZED, "Bad_UserAccessDenied", message);
  }

  static RefusalException forbidden(String message) {
    return new RefusalException(HttpResponseStatus.FORBIDDEN, "Bad_UserAccessDenied", message);
  }

  static RefusalException tooLarge(String message) {
    return new RefusalException(
        HttpResponseStatus.REQUEST_ENTITY_TOO_LARGE, "Bad_RequestTooLarge", message);
  }

  static RefusalException internal() {
    return new RefusalException(
        HttpResponseStatus.INTERNAL_SERVER_ERROR,
        "Bad_InternalError",
        "The gateway failed on this request, and its outcome is unknown. Its log gives the cause.");
  }

  public HttpResponseStatus status() {
    return status;
  }

  /** Returns the name of the OPC UA status that stands for the refusal. */
  public String result() {
    return result;
  }
}
