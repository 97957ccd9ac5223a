package flnet.gateway.opcua.security;

import flnet.gateway.core.Internal;
import flnet.gateway.core.log.Quoting;
import java.net.InetAddress;
import org.eclipse.milo.opcua.sdk.server.SecurityConfiguration;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.jspecify.annotations.Nullable;

/** Makes a client's text safe for one line of a log or a terminal. */
@Internal
public final class LogText {

  /** The words before the name in a refused login. The support file removes what follows them. */
  public static final String REFUSED_LOGIN = "Refused the login of ";

  private LogText() {}

  /** The text in quotes, with whatever could end the quotes or the line, or hide, escaped. */
  public static String quote(@Nullable String text) {
    return Quoting.quote(text);
  }

  /** The IP address alone, with no name look-up. */
  public static String address(@Nullable InetAddress address) {
    return Quoting.address(address);
  }

  /** A session's security policy, with its mode if that is only Sign. */
  public static String security(Session session) {
    SecurityConfiguration security = session.getSecurityConfiguration();
    return security.getSecurityPolicy().name()
        + (security.getSecurityMode() == MessageSecurityMode.Sign ? " (Sign)" : "");
  }

  /** A status code's name in the OPC UA specification, or its number if it has none. */
  public static String status(StatusCode status) {
    return status.value() == 0
        ? "Good"
        : StatusCodes.lookup(status.value())
            .map(found -> found[0])
            .orElse("0x%08X".formatted(status.value()));
  }
}
