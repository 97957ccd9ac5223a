package flnet.gateway.opcua.security;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** What a session may do. Each role includes those before it. */
public enum Role {
  /** May browse, read and subscribe. */
  VIEWER,
  /** May also write writable tags, and call methods that only read. */
  OPERATOR,
  /** May also write this node's areas as raw memory, and call every method. */
  ENGINEER;

  /** The role with this name, in any letter case. */
  public static Optional<Role> parse(String name) {
    return Arrays.stream(values()).filter(role -> role.key().equalsIgnoreCase(name)).findFirst();
  }

  /** The name in the configuration and on the command line. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  public boolean includes(Role other) {
    return compareTo(other) >= 0;
  }
}
