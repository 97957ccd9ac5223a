package flnet.gateway.core.history;

import flnet.gateway.core.Internal;

/** The history could not be read or written. The message is for the user. */
@Internal
public final class HistoryException extends RuntimeException {
  private final boolean damage;

  private HistoryException(String message, boolean damage) {
    super(message, null, false, false);
    this.damage = damage;
  }

  static HistoryException failure(String message) {
    return new HistoryException(message, false);
  }

  static HistoryException damage(String message) {
    return new HistoryException(message, true);
  }

  /** Returns whether the file's content is wrong, so that trying again would not help. */
  boolean isDamage() {
    return damage;
  }
}
