package flnet.gateway.app.config.text;

import flnet.gateway.core.Internal;

/** A fault after which the rest of the input cannot be understood, or is not worth reading. */
@Internal
public final class UnreadableException extends RuntimeException {
  private final transient Place place;

  public UnreadableException(Place place, String message) {
    super(message, null, false, false);
    this.place = place;
  }

  Place place() {
    return place;
  }
}
