package flnet.gateway.opcua.milo.service;

import flnet.gateway.opcua.milo.Limits;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;

/**
 * The notification messages that are kept for Republish. Milo would keep 1,024 of any size for each
 * subscription of a client that never acknowledges; this bounds the bytes of all of them together.
 */
final class Unacknowledged {
  /** The heap that a kept message takes besides its notifications. */
  private static final int OVERHEAD_BYTES = 300;

  record Sent(UInteger subscription, UInteger sequenceNumber) {}

  private final Map<Sent, Long> bytesByMessage = new LinkedHashMap<>();
  private long totalBytes;

  /** Adds a message, and returns the oldest ones that must be forgotten to make room for it. */
  synchronized List<Sent> add(Sent message, long bytes) {
    remove(message);
    bytesByMessage.put(message, bytes + OVERHEAD_BYTES);
    totalBytes += bytes + OVERHEAD_BYTES;
    List<Sent> forgotten = new ArrayList<>();
    while (totalBytes > Limits.UNACKNOWLEDGED_BYTES) {
      Sent oldest = bytesByMessage.keySet().iterator().next();
      remove(oldest);
      forgotten.add(oldest);
    }
    return forgotten;
  }

  synchronized void remove(Sent message) {
    Long bytes = bytesByMessage.remove(message);
    totalBytes -= bytes == null ? 0 : bytes;
  }
}
