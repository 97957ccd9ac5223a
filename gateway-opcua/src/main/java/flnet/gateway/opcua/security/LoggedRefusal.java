package flnet.gateway.opcua.security;

import flnet.gateway.core.Internal;
import org.eclipse.milo.opcua.stack.core.UaException;

/** The refusal of a client whose reason has been logged, so that nobody need log it again. */
@Internal
public final class LoggedRefusal extends UaException {
  public LoggedRefusal(long status) {
    super(status);
  }
}
