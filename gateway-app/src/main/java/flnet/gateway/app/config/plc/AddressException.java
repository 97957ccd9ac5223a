package flnet.gateway.app.config.plc;

import flnet.gateway.core.Internal;

/**
 * A PLC's address cannot be used. The message continues the sentence {@code at "Press:D1A0" ...}.
 */
@Internal
public final class AddressException extends IllegalArgumentException {
  private final boolean uncovered;

  private AddressException(String message, boolean uncovered) {
    super(message);
    this.uncovered = uncovered;
  }

  static AddressException wrong(String message) {
    return new AddressException(message, false);
  }

  static AddressException uncovered(String message) {
    return new AddressException(message, true);
  }

  /** Returns whether the address may well be right, and only lies in no entry of its PLC. */
  public boolean isUncovered() {
    return uncovered;
  }
}
