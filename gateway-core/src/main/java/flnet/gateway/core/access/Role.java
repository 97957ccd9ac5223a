package flnet.gateway.core.access;

import flnet.gateway.core.Internal;
import java.util.Locale;

/** What an actor may do. Each role includes those before it. */
@Internal
public enum Role {
  /** May read and subscribe. */
  VIEWER,
  /** May also write writable tags, acknowledge alarms, and send the messages that only read. */
  OPERATOR,
  /**
   * May also write this node's areas as raw memory, send every message, disable alarms, and reload
   * the tags.
   */
  ENGINEER;

  /** The name in the configuration, on the command line and in the audit log. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  public boolean includes(Role other) {
    return compareTo(other) >= 0;
  }
}
