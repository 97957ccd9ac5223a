package flnet.gateway.app.config.hocon;

import flnet.gateway.app.config.text.Place;
import flnet.gateway.core.Internal;
import org.jspecify.annotations.Nullable;

/** A key's value, and where it comes from. */
@Internal
public final class Field {
  Value value;
  Place place;
  @Nullable Place earlier;
  boolean referenced;

  /** The key has appeared only on the way to another, as {@code a} does in {@code a.b = 1}. */
  boolean implied;

  boolean followsDot;

  Field(Value value, Place place) {
    this.value = value;
    this.place = place;
  }

  public Value value() {
    return value;
  }

  /** Where the key was last set. */
  public Place place() {
    return place;
  }

  /** Where the key was set before; null if it was not, or if a substitution amends it. */
  public @Nullable Place earlier() {
    return earlier;
  }

  /** Whether it is set twice in one file, rather than in one that includes another. */
  public boolean repeatedInFile() {
    return earlier != null && earlier.file().equals(place.file());
  }

  /** Whether a substitution uses it, or a key inside it. */
  public boolean referenced() {
    return referenced;
  }

  /** Whether the key was written with no quotes after a dot, as {@code b} is in {@code a.b = 1}. */
  public boolean followsDot() {
    return followsDot;
  }

  boolean isSet() {
    return value != Value.Missing.NULL && value != Value.Missing.UNDEFINED;
  }
}
