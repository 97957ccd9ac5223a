package flnet.gateway.core.memory;

import flnet.gateway.core.Internal;
import flnet.gateway.core.slave.Region;
import flnet.gateway.core.wire.Area;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Words of this node's areas that one face alone sets. No tag, raw write or block write may change
 * them.
 *
 * @param key the configuration key that reserves the words, for messages
 */
@Internal
public record Reservation(String key, Region words) {
  /** Returns the first of these reservations that has any of the words, or null if none has. */
  public static @Nullable Reservation find(
      List<Reservation> all, Area area, int word, int sizeWords) {
    for (Reservation each : all) {
      if (each.words.overlaps(new Region(area, word, sizeWords))) {
        return each;
      }
    }
    return null;
  }

  /** Returns why a write to these words is refused, for the user. */
  public String whyClosed() {
    return "These words belong to " + key + ", so only its scanner can write them";
  }
}
