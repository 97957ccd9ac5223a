package flnet.gateway.app.config.hocon;

import flnet.gateway.app.config.text.Place;
import flnet.gateway.core.Internal;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Keys and their values, in the order in which each key first appears. */
@Internal
public final class Block implements Value {
  final Map<String, Field> fields = new LinkedHashMap<>();

  /** Whether this block replaced null or a plain value, and so merges with no earlier block. */
  boolean afresh;

  /** Returns the key's field, or null if the key is not set. */
  public @Nullable Field get(String key) {
    Field field = fields.get(key);
    return field != null && field.isSet() ? field : null;
  }

  public void put(String key, Value value, Place place) {
    fields.put(key, new Field(value, place));
  }

  /** Visits the keys that are set. */
  public void forEach(BiConsumer<String, Field> visitor) {
    fields.forEach(
        (key, field) -> {
          if (field.isSet()) {
            visitor.accept(key, field);
          }
        });
  }

  public int size() {
    return fields.size();
  }
}
