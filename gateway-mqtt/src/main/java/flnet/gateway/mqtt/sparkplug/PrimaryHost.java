package flnet.gateway.mqtt.sparkplug;

import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import flnet.gateway.mqtt.json.JsonPayloads;
import flnet.gateway.mqtt.link.Message;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Reads the STATE messages of the primary host, and leaves out those that are older than the last.
 */
final class PrimaryHost {
  private final String name;
  private long lastMillis = Long.MIN_VALUE;
  private @Nullable String unheeded;

  PrimaryHost(String name) {
    this.name = name;
  }

  String topic() {
    return "spBv1.0/STATE/" + name;
  }

  /**
   * Returns whether a message says that the host is online. It is empty if the message does not
   * count.
   */
  Optional<Boolean> read(Message message) {
    JsonObject state = JsonPayloads.object(message.payload()).orElseGet(JsonObject::new);
    Optional<Long> millis = JsonPayloads.timestamp(state);
    if (millis.isEmpty()
        || !(state.get("online") instanceof JsonPrimitive online && online.isBoolean())) {
      unheeded = "Its STATE message is not of Sparkplug 3.0.";
      return Optional.empty();
    }
    if (millis.get() < lastMillis) {
      unheeded =
          "Its STATE message is older than an earlier one. If its clock was set back, restart the gateway.";
      return Optional.empty();
    }
    lastMillis = millis.get();
    unheeded = null;
    return Optional.of(online.getAsBoolean());
  }

  /** Returns why nothing is published, for the user. */
  String absence() {
    return "The primary host %s is not online, so changes wait in the buffer. ".formatted(name)
        + Objects.requireNonNullElse(unheeded, "Start it, or correct mqtt.primary-host.");
  }
}
