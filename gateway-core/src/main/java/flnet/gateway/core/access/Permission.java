package flnet.gateway.core.access;

import flnet.gateway.core.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Who may write something.
 *
 * @param lowest the lowest role that may; null if nobody may
 * @param whyNobody the reason for the user, if nobody may
 */
@Internal
public record Permission(@Nullable Role lowest, String whyNobody) {
  public static Permission nobody(String why) {
    return new Permission(null, why);
  }

  static Permission from(Role lowest) {
    return new Permission(lowest, "");
  }

  public boolean allows(Role role) {
    return lowest != null && role.includes(lowest);
  }

  /** Throws an {@link AccessException} unless the actor may write. */
  public void require(Actor actor) {
    if (lowest == null) {
      throw new AccessException(Result.NOT_WRITABLE, whyNobody);
    }
    actor.require(lowest);
  }
}
