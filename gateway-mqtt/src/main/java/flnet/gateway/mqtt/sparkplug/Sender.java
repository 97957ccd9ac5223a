package flnet.gateway.mqtt.sparkplug;

import flnet.gateway.core.access.Role;
import flnet.gateway.mqtt.link.Message;
import flnet.gateway.mqtt.store.Buffer;
import flnet.gateway.mqtt.store.Change;
import flnet.gateway.mqtt.store.Device;
import flnet.gateway.mqtt.store.Outbox;
import flnet.gateway.mqtt.store.Point;
import flnet.gateway.mqtt.store.Store;
import flnet.gateway.mqtt.store.ValueType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Puts the messages of one connection together, and numbers them. */
final class Sender {
  static final String REBIRTH = "Node Control/Rebirth";

  /** A payload of data is closed at about this size, or at the broker's limit if that is lower. */
  private static final int MAX_DATA_BYTES = 120_000;

  /** The payload's own time and {@code seq} take at most this much. */
  private static final int FRAME_BYTES = 16;

  private record Timed(Change change, long millis) {}

  private final EdgeNode node;
  private final Outbox outbox;
  private int sequence;

  Sender(EdgeNode node, Outbox outbox) {
    this.node = node;
    this.outbox = outbox;
  }

  void nodeBirth(int birthSequence, Store.Counts counts) {
    sequence = 0;
    PayloadWriter payload =
        payload()
            .node(EdgeNode.BIRTH_SEQUENCE, ValueType.INT64, birthSequence)
            .node(REBIRTH, ValueType.BOOLEAN, false);
    send(message(node.topic("NBIRTH"), withCounts(payload, null, counts)), List.of());
  }

  void nodeData(Store.Counts before, Store.Counts counts) {
    send(message(node.topic("NDATA"), withCounts(payload(), before, counts)), List.of());
  }

  /** Sends a device's birth and returns null, or returns why it cannot be sent. */
  @Nullable String deviceBirth(Device device) {
    device.releaseAll();
    long now = node.time.epochMillis();
    PayloadWriter payload = new PayloadWriter(now);
    for (Point point : device.points()) {
      payload.birth(
          point,
          node.settings.writes() && device.source().permission(point.tag()).allows(Role.OPERATOR));
    }
    Message birth = message(topic("DBIRTH", device), payload);
    if (birth.packetBytes() > outbox.maxPacketBytes()) {
      return "The birth of %s takes %s bytes, and the broker's packet limit is %s, so its tags are not published. Raise that limit and restart the broker, or list fewer tags in mqtt.publish."
          .formatted(device.name(), birth.packetBytes(), outbox.maxPacketBytes());
    }
    send(birth, device.born(now));
    return null;
  }

  void deviceDeath(Device device) {
    send(message(topic("DDEATH", device), payload()), List.of());
  }

  /** Sends one payload of the device's live changes, or returns false if there are none. */
  boolean live(Device device) {
    List<Change> changes = portion(device, device::peekLive, device::takeLive);
    if (changes.isEmpty()) {
      return false;
    }
    List<Timed> timed = new ArrayList<>(changes.size());
    changes.forEach(
        change -> timed.add(new Timed(change, change.point().liveTime(change.millis()))));
    // operational-behavior-data-publish-dbirth-order
    timed.sort(Comparator.comparingLong(Timed::millis));
    PayloadWriter payload = payload();
    timed.forEach(each -> payload.data(each.change(), each.millis(), false));
    send(message(topic("DDATA", device), payload), changes);
    return true;
  }

  /** Sends one payload of the device's buffered changes, if there are any. */
  void history(Device device) {
    Buffer buffer = node.store.buffer();
    List<Change> changes = portion(device, () -> buffer.peek(device), () -> buffer.take(device));
    if (!changes.isEmpty()) {
      PayloadWriter payload = payload();
      changes.forEach(change -> payload.data(change, change.millis(), true));
      send(message(topic("DDATA", device), payload), changes);
    }
  }

  /** Takes as many changes as surely fit a payload, and at least one if there is any. */
  private List<Change> portion(
      Device device, Supplier<@Nullable Change> peek, Supplier<Change> take) {
    if (peek.get() == null) {
      return List.of();
    }
    int room =
        Math.min(MAX_DATA_BYTES, outbox.maxPacketBytes())
            - FRAME_BYTES
            - new Message(topic("DDATA", device), new byte[0], 0, false).packetBytes();
    List<Change> changes = new ArrayList<>();
    for (Change next = peek.get(); next != null; next = peek.get()) {
      room -= PayloadWriter.mostBytes(next);
      if (room < 0 && !changes.isEmpty()) {
        break;
      }
      changes.add(take.get());
    }
    return changes;
  }

  private static PayloadWriter withCounts(
      PayloadWriter payload, Store.@Nullable Counts before, Store.Counts counts) {
    if (before == null || before.buffered() != counts.buffered()) {
      payload.node("Gateway/Buffered", ValueType.INT64, counts.buffered());
    }
    if (before == null || before.dropped() != counts.dropped()) {
      payload.node("Gateway/Dropped", ValueType.INT64, counts.dropped());
    }
    return payload;
  }

  private PayloadWriter payload() {
    return new PayloadWriter(node.time.epochMillis());
  }

  private String topic(String type, Device device) {
    return node.topic(type) + "/" + device.name();
  }

  private Message message(String topic, PayloadWriter payload) {
    return new Message(topic, payload.finish(sequence), 0, false);
  }

  private void send(Message message, List<Change> changes) {
    sequence = (sequence + 1) % 256;
    outbox.send(message, changes);
  }
}
