package flnet.gateway.mqtt.json;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonPrimitive;
import com.google.gson.Strictness;
import flnet.gateway.core.Internal;
import flnet.gateway.mqtt.command.Writes;
import flnet.gateway.mqtt.store.Change;
import flnet.gateway.mqtt.store.Store;
import flnet.gateway.mqtt.store.ValueType;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Writes the payloads of the format, and reads JSON as strictly as its standard has it. */
@Internal
public final class JsonPayloads {
  private static final Gson STRICT = new GsonBuilder().setStrictness(Strictness.STRICT).create();

  private JsonPayloads() {}

  /**
   * Reads a payload that holds one object in UTF-8. It is empty if the payload holds anything else.
   */
  public static Optional<JsonObject> object(byte[] payload) {
    try {
      String text = StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(payload)).toString();
      return STRICT.fromJson(text, JsonElement.class) instanceof JsonObject object
          ? Optional.of(object)
          : Optional.empty();
    } catch (CharacterCodingException | JsonParseException e) {
      return Optional.empty();
    }
  }

  /** Reads the key {@code timestamp}. It is empty unless that holds a number. */
  public static Optional<Long> timestamp(JsonObject object) {
    // A double holds every time of interest exactly, and one that is too large becomes the largest
    // long.
    return object.get("timestamp") instanceof JsonPrimitive stamp && stamp.isNumber()
        ? Optional.of((long) stamp.getAsDouble())
        : Optional.empty();
  }

  static byte[] value(Change change, long millis) {
    JsonObject json = new JsonObject();
    json.add("value", element(change.value(), change.point().type()));
    json.addProperty("quality", change.status());
    json.addProperty("timestamp", millis);
    return bytes(json);
  }

  static byte[] online(long millis, Store.Counts counts) {
    JsonObject json = new JsonObject();
    json.addProperty("online", true);
    json.addProperty("timestamp", millis);
    json.addProperty("buffered", counts.buffered());
    json.addProperty("dropped", counts.dropped());
    return bytes(json);
  }

  static byte[] offline() {
    return "{\"online\":false}".getBytes(StandardCharsets.UTF_8);
  }

  static byte[] result(@Nullable JsonElement id, Writes.Outcome outcome) {
    JsonObject json = new JsonObject();
    if (id != null) {
      json.add("id", id);
    }
    json.addProperty("result", outcome.result().statusName());
    if (outcome.reason() != null) {
      json.addProperty("reason", outcome.reason());
    }
    return bytes(json);
  }

  private static JsonElement element(@Nullable Object value, ValueType type) {
    if (value == null) {
      return JsonNull.INSTANCE;
    }
    if (value instanceof List<?> elements) {
      JsonArray array = new JsonArray(elements.size());
      elements.forEach(element -> array.add(element(element, type)));
      return array;
    }
    if (value instanceof Boolean flag) {
      return new JsonPrimitive(flag);
    }
    // JavaScript would round a 64-bit integer, and JSON has no number that is not finite.
    return value instanceof Number number && !isWide(type) && Double.isFinite(number.doubleValue())
        ? new JsonPrimitive(number)
        : new JsonPrimitive(value.toString());
  }

  /** Returns whether the type's numbers are written as decimal strings. */
  static boolean isWide(ValueType type) {
    return type == ValueType.INT64 || type == ValueType.UINT64;
  }

  private static byte[] bytes(JsonObject json) {
    return json.toString().getBytes(StandardCharsets.UTF_8);
  }
}
