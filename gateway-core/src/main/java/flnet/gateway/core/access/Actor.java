package flnet.gateway.core.access;

import flnet.gateway.core.Internal;
import java.net.InetAddress;
import org.jspecify.annotations.Nullable;

/**
 * Who asks for something, through whichever face.
 *
 * @param address where the request comes from; null if that is unknown
 */
@Internal
public record Actor(String user, Role role, @Nullable InetAddress address) {
  /** Throws an {@link AccessException} unless the actor has this role or a higher one. */
  public void require(Role needed) {
    if (!role.includes(needed)) {
      throw new AccessException(
          Result.USER_ACCESS_DENIED, "This needs the role " + needed.key() + ", not " + role.key());
    }
  }
}
