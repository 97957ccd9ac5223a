package flnet.gateway.core.tag;

import flnet.gateway.core.Internal;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/**
 * How a tag's memory turns into values. The constructor throws {@link IllegalArgumentException} for
 * a combination that makes no sense, with a message meant for the user.
 *
 * @param type the type of the value, or of each element of an array
 * @param count the length of an array, or 0 for a single value
 * @param lengthBytes the size of one string, 1 or more; 0 for every other type
 * @param charset the encoding of a string
 * @param byteOrder which byte of a word holds the earlier of a string's two bytes
 * @param wordOrder which word comes first in a number that takes several words
 * @param scaling how a raw number becomes the value, which is then a Double; null for no scaling
 */
public record Format(
    TagType type,
    int count,
    int lengthBytes,
    Charset charset,
    Order byteOrder,
    Order wordOrder,
    @Nullable Scaling scaling) {

  /** The default encoding of strings: Shift JIS as Windows has it, which includes ASCII. */
  public static final Charset DEFAULT_CHARSET = Charset.forName("windows-31j");

  /** Whether the less or the more significant part comes first. */
  public enum Order {
    LOW_FIRST,
    HIGH_FIRST
  }

  /**
   * A linear conversion, by which the value is raw × scale + offset.
   *
   * @param scale the factor, which is finite and not 0
   * @param offset the finite number that is added after scaling
   */
  public record Scaling(double scale, double offset) {
    public Scaling {
      if (scale == 0 || !Double.isFinite(scale) || !Double.isFinite(offset)) {
        throw new IllegalArgumentException(
            "scale and offset are finite numbers, and scale is not 0");
      }
    }

    @Internal
    public double apply(double raw) {
      // 3 × 0.1 is 0.30000000000000004, where 3 ÷ 10 is the 0.3 that the engineer means.
      double divisor = Math.rint(1 / scale);
      double value =
          1 / divisor == scale ? (raw + offset * divisor) / divisor : raw * scale + offset;
      return value == 0 ? 0 : value; // A negative scale would give -0.0.
    }
  }

  public Format {
    if (count < 0) {
      throw new IllegalArgumentException("count is 1 or more, not " + count);
    }
    if (type == TagType.STRING ? lengthBytes < 1 : lengthBytes != 0) {
      throw new IllegalArgumentException("A string needs a length in bytes; no other type has one");
    }
    if (scaling != null && !type.isNumber()) {
      throw new IllegalArgumentException("A " + type.key() + " cannot have a scale or an offset");
    }
    if (!charset.canEncode()) {
      throw new IllegalArgumentException("Text cannot be written in the charset " + charset);
    }
  }

  /**
   * Returns the format of one bool or unscaled number, with the low word first. For a string, use
   * {@link #string}.
   */
  public static Format of(TagType type) {
    return new Format(type, 0, 0, DEFAULT_CHARSET, Order.LOW_FIRST, Order.LOW_FIRST, null);
  }

  /** Returns the format of one string of this size, in the default charset and low byte first. */
  public static Format string(int lengthBytes) {
    return new Format(
        TagType.STRING, 0, lengthBytes, DEFAULT_CHARSET, Order.LOW_FIRST, Order.LOW_FIRST, null);
  }

  /** Returns this format as an array of {@code count} values, or with 0 as a single value. */
  public Format withCount(int count) {
    return new Format(type, count, lengthBytes, charset, byteOrder, wordOrder, scaling);
  }

  /**
   * Returns this format with the value scaled as raw × scale + offset. Only numbers can be scaled.
   */
  public Format withScaling(double scale, double offset) {
    return new Format(
        type, count, lengthBytes, charset, byteOrder, wordOrder, new Scaling(scale, offset));
  }

  /** Returns whether the value is an array, and so a List, even if it has only one element. */
  public boolean isArray() {
    return count > 0;
  }

  /** Returns how many words, or in a byte block bytes, this format takes up at an address. */
  public long sizeAt(Address address) {
    long bits =
        type == TagType.BOOL
            ? (long) address.bit() + elements()
            : 8 * strideBytes(address) * elements();
    int unitBits = 8 * address.unitBytes();
    return (bits + unitBits - 1) / unitBits;
  }

  @Internal
  public int elements() {
    return Math.max(1, count);
  }

  /**
   * Returns the distance between two elements of an array of numbers or strings. Each string starts
   * on a word, unless it is in a byte block and its bytes are not swapped.
   */
  @Internal
  public long strideBytes(Address address) {
    if (type != TagType.STRING) {
      return type.sizeBytes();
    }
    boolean inWords = address.unitBytes() == 2 || byteOrder == Order.HIGH_FIRST;
    return inWords ? (long) lengthBytes + lengthBytes % 2 : lengthBytes;
  }
}
