package flnet.gateway.opcua.space.model;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import flnet.gateway.core.Internal;
import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.eclipse.milo.opcua.sdk.core.ValueRanks;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UShort;
import org.jspecify.annotations.Nullable;

/**
 * The type of a variable or an argument.
 *
 * @param length the number of an array's elements, or {@link #SCALAR} or {@link #ANY_LENGTH}
 */
@Internal
public record Shape(UaType type, int length) {
  public static final int SCALAR = -1;
  public static final int ANY_LENGTH = 0;

  public static Shape scalar(UaType type) {
    return new Shape(type, SCALAR);
  }

  public static Shape array(UaType type) {
    return new Shape(type, ANY_LENGTH);
  }

  public boolean isArray() {
    return length != SCALAR;
  }

  public int valueRank() {
    return isArray() ? ValueRanks.OneDimension : ValueRanks.Scalar;
  }

  public UInteger @Nullable [] dimensions() {
    return isArray() ? new UInteger[] {uint(length)} : null;
  }

  /** Wraps one of the core's values; an array is a List or a short[], and is copied. */
  public Variant variant(Object value) {
    if (value instanceof short[] words) {
      UShort[] array = new UShort[words.length];
      Arrays.setAll(array, i -> UShort.valueOf(words[i]));
      return new Variant(array);
    }
    if (value instanceof List<?> values) {
      Object[] array = (Object[]) Array.newInstance(type.javaClass(), values.size());
      Arrays.setAll(array, i -> type.convert(values.get(i)));
      return new Variant(array);
    }
    return new Variant(type.convert(value));
  }

  /**
   * Returns the value that a client sent, with an array as a List, and refuses a value of another
   * type. A null String counts as empty, since clients send an empty text that way.
   */
  public Object unwrap(Variant variant) {
    Object value = variant.isNull() && type == UaType.STRING ? "" : variant.value();
    Class<?> expected = isArray() ? type.javaClass().arrayType() : type.javaClass();
    if (value == null || !expected.isInstance(value)) {
      throw new Refusal(
          StatusCodes.Bad_TypeMismatch,
          "The value must be " + (isArray() ? "an array of " : "of type ") + type.label());
    }
    if (value instanceof String[] texts) {
      return Arrays.stream(texts).map(text -> Objects.requireNonNullElse(text, "")).toList();
    }
    return value instanceof Object[] array ? Arrays.asList(array) : value;
  }

  /** The words in an unwrapped array of UInt16. */
  public static short[] words(Object unwrapped) {
    List<?> values = (List<?>) unwrapped;
    short[] words = new short[values.size()];
    for (int i = 0; i < words.length; i++) {
      words[i] = ((Number) values.get(i)).shortValue();
    }
    return words;
  }
}
