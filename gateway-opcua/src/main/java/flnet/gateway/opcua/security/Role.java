package flnet.gateway.opcua.security;

import java.util.Arrays;
import java.util.Optional;

/** The role that a user or an anonymous session is given. Each role includes those before it. */
public enum Role {
  /** May browse, read and subscribe. */
  VIEWER(flnet.gateway.core.access.Role.VIEWER),
  /** May also write writable tags, and call methods that only read. */
  OPERATOR(flnet.gateway.core.access.Role.OPERATOR),
  /** May also write this node's areas as raw memory, and call every method. */
  ENGINEER(flnet.gateway.core.access.Role.ENGINEER);

  private final flnet.gateway.core.access.Role inCore;

  Role(flnet.gateway.core.access.Role inCore) {
    this.inCore = inCore;
  }

  /** The role with this name, in any letter case. */
  public static Optional<Role> parse(String name) {
    return Arrays.stream(values()).filter(role -> role.key().equalsIgnoreCase(name)).findFirst();
  }

  /** The name in the configuration and on the command line. */
  public String key() {
    return inCore.key();
  }

  /** Whether this role may do all that the other may. */
  public boolean includes(Role other) {
    return inCore.includes(other.inCore);
  }

  /** The same role, as the core's rules know it. */
  flnet.gateway.core.access.Role inCore() {
    return inCore;
  }
}
