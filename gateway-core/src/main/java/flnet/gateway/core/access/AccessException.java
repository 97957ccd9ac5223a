package flnet.gateway.core.access;

import flnet.gateway.core.Internal;

/**
 * An actor may not do something, or not in the present state, so nothing was done. The message is
 * for the user.
 */
@Internal
public final class AccessException extends RuntimeException {
  private final Result result;

  public AccessException(Result result, String message) {
    super(message, null, false, false);
    this.result = result;
  }

  public Result result() {
    return result;
  }
}
