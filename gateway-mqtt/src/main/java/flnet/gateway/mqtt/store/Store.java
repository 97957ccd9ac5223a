package flnet.gateway.mqtt.store;

import flnet.gateway.core.Internal;
import flnet.gateway.core.tag.timeline.Timeline;
import flnet.gateway.mqtt.settings.MqttSettings;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The devices of one gateway, and the buffer that they share. */
@Internal
public record Store(List<Device> devices, Buffer buffer) {
  /**
   * The numbers by which consumers see a backlog and a loss.
   *
   * @param buffered how many values wait to be sent as history
   * @param dropped how many values were lost since the start
   */
  public record Counts(long buffered, long dropped) {}

  public static Store of(List<? extends Source> networks, MqttSettings settings, Timeline time) {
    Buffer buffer = new Buffer(settings.bufferBytes(), time);
    return new Store(
        networks.stream()
            .map(network -> new Device(network, buffer, time, settings.interval()))
            .toList(),
        buffer);
  }

  public Counts counts() {
    return new Counts(buffer.size(), buffer.losses().total());
  }

  /** Returns a number that rises with each reload that changes a published tag. */
  public int revision() {
    return devices.stream().mapToInt(Device::revision).sum();
  }

  /**
   * Returns the published tag of a network at a path such as {@code Press/Force}, or null if there
   * is none.
   */
  public @Nullable Point point(String network, String path) {
    return devices.stream()
        .filter(device -> device.name().equals(network))
        .findFirst()
        .map(device -> device.point(path))
        .orElse(null);
  }

  /**
   * Has the devices send a message each, round after round, until the outbox is full or none has
   * more. So a busy network does not hold up a quiet one.
   *
   * @param sendOne returns false if the device had nothing to send
   */
  public void inTurn(Outbox outbox, Predicate<Device> sendOne) {
    boolean more = true;
    while (more && outbox.hasRoom()) {
      more = false;
      for (Device device : devices) {
        more |= sendOne.test(device);
      }
    }
  }
}
