package flnet.gateway.mqtt.store;

import flnet.gateway.core.Internal;
import flnet.gateway.core.tag.timeline.Timeline;
import flnet.gateway.mqtt.link.Link;
import flnet.gateway.mqtt.link.Message;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The messages that are under way on one connection. Their bound keeps a slow broker from filling
 * the memory.
 */
@Internal
public final class Outbox {
  private static final int MAX_MESSAGES = 256;
  private static final int MAX_BYTES = 1 << 20;

  /**
   * A short notice, such as the answer to a command, goes ahead of values that wait unless this
   * many messages are under way.
   */
  private static final int MAX_WITH_NOTICES = 4096;

  /** A refusal is shown for this long after the last. */
  private static final int REFUSAL_MILLIS = 60_000;

  /** The size of the largest message so far, and when it was sent by the steady clock. */
  public record Largest(int packetBytes, long sentAtMillis) {}

  private final Link link;
  private final int maxPacketBytes;
  private final Buffer buffer;
  private final Timeline time;
  private final Runnable onRoom;
  private final Map<Object, List<Change>> underWay = new HashMap<>();
  private long bytes;
  private Largest largest = new Largest(0, 0);
  private boolean abandoned;
  private boolean hasDelivered;
  private @Nullable String refusal;
  private long refusedAtMillis;

  /**
   * {@code onRoom} runs when the broker has taken enough of a full outbox to make more sending
   * worthwhile.
   */
  public Outbox(Link link, int maxPacketBytes, Buffer buffer, Timeline time, Runnable onRoom) {
    this.link = link;
    this.maxPacketBytes = maxPacketBytes;
    this.buffer = buffer;
    this.time = time;
    this.onRoom = onRoom;
  }

  public int maxPacketBytes() {
    return maxPacketBytes;
  }

  public Largest largest() {
    return largest;
  }

  public boolean hasRoom() {
    return underWay.size() < MAX_MESSAGES && bytes < MAX_BYTES;
  }

  public boolean hasRoomForNotice() {
    return !abandoned && underWay.size() < MAX_WITH_NOTICES;
  }

  /** Sends a message that carries these changes, whether or not there is room. */
  public void send(Message message, List<Change> changes) {
    send(message, changes, () -> {});
  }

  /** Sends as the other method does, and runs an action once the broker has the message. */
  public void send(Message message, List<Change> changes, Runnable delivered) {
    Object key = new Object();
    int size = message.packetBytes();
    if (size > largest.packetBytes()) {
      largest = new Largest(size, time.nowMillis());
    }
    underWay.put(key, changes);
    bytes += size;
    link.publish(
        message,
        whyNot -> {
          boolean wasFull = bytes >= MAX_BYTES || underWay.size() == MAX_MESSAGES / 2;
          underWay.remove(key);
          bytes -= size;
          if (whyNot == null) {
            changes.forEach(buffer::sent);
            delivered.run();
            hasDelivered = true;
          } else {
            changes.forEach(buffer::drop);
            refusal = whyNot;
            refusedAtMillis = time.nowMillis();
          }
          if (wasFull) {
            onRoom.run();
          }
        });
  }

  /** Returns why the broker has lately refused a message, or null if it has not. */
  public @Nullable String problem() {
    return time.nowMillis() - refusedAtMillis < REFUSAL_MILLIS ? refusal : null;
  }

  /** Returns whether the broker has refused every message so far. */
  public boolean isShutOut() {
    return refusal != null && !hasDelivered;
  }

  /** Gives all that may not have arrived back to the buffer, since the connection has ended. */
  public void abandon() {
    abandoned = true;
    buffer.resend();
    underWay.values().forEach(changes -> changes.forEach(buffer::keep));
    underWay.clear();
  }
}
