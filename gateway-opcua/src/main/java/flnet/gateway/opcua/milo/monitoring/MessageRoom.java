package flnet.gateway.opcua.milo.monitoring;

import java.util.List;
import java.util.function.IntSupplier;
import org.eclipse.milo.opcua.stack.core.types.UaStructuredType;

/**
 * The room that is left in the notification message that a subscription is filling. Milo counts
 * notifications only, and a message that is too large for the client is lost. The subscription's
 * lock guards it.
 */
final class MessageRoom {
  private final IntSupplier bytesPerMessage;
  private int leftBytes;

  MessageRoom(IntSupplier bytesPerMessage) {
    this.bytesPerMessage = bytesPerMessage;
  }

  /**
   * Takes room for one more notification, if there is enough.
   *
   * @param message the notifications so far; an empty list begins a new message
   */
  boolean take(List<UaStructuredType> message, int bytes) {
    if (message.isEmpty()) {
      leftBytes = bytesPerMessage.getAsInt();
    }
    boolean fits = bytes <= leftBytes;
    // A notification that is too large for any message goes out alone, cut down to a status.
    leftBytes = fits || message.isEmpty() ? leftBytes - bytes : leftBytes;
    return fits;
  }
}
