package flnet.gateway.mqtt.json;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import flnet.gateway.core.access.AccessException;
import flnet.gateway.core.access.Result;
import flnet.gateway.mqtt.command.Order;
import flnet.gateway.mqtt.command.Writes;
import flnet.gateway.mqtt.link.Message;
import flnet.gateway.mqtt.store.Point;
import flnet.gateway.mqtt.store.Store;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the commands on the topics below {@code write/}, and makes their answers. */
record JsonWrites(JsonTopics topics, Store store, Writes writes) {
  private static final int MAX_ID_CHARS = 256;
  private static final Pattern WIDE_NUMBER = Pattern.compile("-?\\d{1,40}");

  /** Carries a command out. The future gives the answer in bounded time, on any thread. */
  CompletableFuture<Message> answer(Message command) {
    JsonElement id = null;
    CompletableFuture<Writes.Outcome> outcome;
    try {
      Writes.checkSize(command);
      JsonObject json =
          JsonPayloads.object(command.payload())
              .orElseThrow(
                  () ->
                      new AccessException(
                          Result.DECODING_ERROR,
                          "The command is no JSON object; write it like {\"value\":1,\"timestamp\":1767600000000}"));
      id = id(json);
      outcome =
          writes
              .perform(
                  command,
                  JsonPayloads.timestamp(json).stream().toList(),
                  List.of(order(command, json)))
              .get(0);
    } catch (AccessException e) {
      outcome = writes.refuse(command, e);
    }
    JsonElement echoed = id;
    return outcome.thenApply(
        ended ->
            new Message(
                topics.result(command.topic()), JsonPayloads.result(echoed, ended), 1, false));
  }

  private static @Nullable JsonElement id(JsonObject json) {
    JsonElement id = json.get("id");
    if (id == null || id.isJsonNull()) {
      return null;
    }
    if (!id.isJsonPrimitive() || id.getAsString().length() > MAX_ID_CHARS) {
      throw new AccessException(
          Result.DECODING_ERROR,
          "The id is a text or a number of up to " + MAX_ID_CHARS + " characters");
    }
    return id;
  }

  private Order order(Message command, JsonObject json) {
    String[] target = topics.target(command.topic()).split("/", 2);
    String path = target.length > 1 ? target[1] : "";
    Point point = store.point(target[0], path);
    boolean wide = point != null && JsonPayloads.isWide(point.type());
    if (json.get("value") instanceof JsonArray items) {
      List<@Nullable Object> values = new ArrayList<>();
      items.forEach(item -> values.add(single(item, wide)));
      return new Order(target[0], path, values.contains(null) ? null : values);
    }
    return new Order(target[0], path, single(json.get("value"), wide));
  }

  /** Returns a value with every digit kept, or null if it is no Boolean, number or text. */
  private static @Nullable Object single(@Nullable JsonElement json, boolean wide) {
    if (!(json instanceof JsonPrimitive plain)) {
      return null;
    }
    if (plain.isBoolean()) {
      return plain.getAsBoolean();
    }
    if (plain.isString() && !(wide && WIDE_NUMBER.matcher(plain.getAsString()).matches())) {
      return plain.getAsString();
    }
    try {
      return plain.getAsBigDecimal();
    } catch (NumberFormatException hugeExponent) {
      return plain.getAsDouble();
    }
  }
}
