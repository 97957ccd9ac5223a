package flnet.gateway.enip.connection;

import flnet.gateway.core.Internal;
import java.util.Locale;

/** What a class 1 connection may do, which follows from the assembly that it sends to. */
@Internal
public enum Kind {
  /** Reads a window's input and drives its output. */
  EXCLUSIVE_OWNER,

  /** Reads a window's input. */
  INPUT_ONLY,

  /** Reads a window's input for as long as a connection of another kind does. */
  LISTEN_ONLY;

  /** Returns the name as the manual has it, such as {@code input only}. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }
}
