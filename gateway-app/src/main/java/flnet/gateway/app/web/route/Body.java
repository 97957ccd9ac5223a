package flnet.gateway.app.web.route;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import flnet.gateway.core.Internal;
import java.io.IOException;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Optional;

/**
 * The JSON object of a request. Its methods refuse the request if a key is missing or of another
 * kind.
 */
@Internal
public final class Body {
  private final JsonObject keys;

  private Body(JsonObject keys) {
    this.keys = keys;
  }

  /** Parses UTF-8. No bytes at all count as an object with no keys. */
  static Body parse(byte[] bytes) {
    try {
      String text = StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      JsonReader reader = new JsonReader(new StringReader(text.isBlank() ? "{}" : text));
      reader.setStrictness(Strictness.STRICT);
      if (JsonParser.parseReader(reader) instanceof JsonObject keys
          && reader.peek() == JsonToken.END_DOCUMENT) {
        return new Body(keys);
      }
    } catch (IOException | JsonParseException e) {
      throw notJson();
    }
    throw notJson();
  }

  /** Returns a key's value; empty if it is missing or null. */
  public Optional<JsonElement> get(String key) {
    return Optional.ofNullable(keys.get(key)).filter(value -> !value.isJsonNull());
  }

  public String text(String key) {
    return optionalText(key).orElseThrow(() -> needs(key, "a text"));
  }

  public Optional<String> optionalText(String key) {
    return get(key)
        .map(
            value -> {
              if (value instanceof JsonPrimitive plain) {
                return plain.getAsString();
              }
              throw needs(key, "a text");
            });
  }

  public JsonObject object(String key) {
    if (keys.get(key) instanceof JsonObject inner) {
      return inner;
    }
    throw needs(key, "an object");
  }

  private static RefusalException needs(String key, String kind) {
    return RefusalException.badInput("The request needs the key " + key + ", with " + kind + ".");
  }

  private static RefusalException notJson() {
    return RefusalException.badInput(
        "The request's body is no JSON object in UTF-8. Check its quotes and braces.");
  }
}
