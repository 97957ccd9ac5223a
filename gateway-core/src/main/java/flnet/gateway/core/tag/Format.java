package flnet.gateway.core.tag;

import flnet.gateway.core.Internal;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/**
 * How a tag's memory turns into values. The constructor's IllegalArgumentException is for the user.
 *
 * @param count the length of an array, or 0 for a single value
 * @param lengthBytes of one string; 0 for every other type
 * @param byteOrder of a string's characters within a word
 * @param wordOrder of a number that takes several words
 * @param scaling null unless the value is scaled, and so read as Double
 */
public record Format(
    TagType type,
    int count,
    int lengthBytes,
    Charset charset,
    Order byteOrder,
    Order wordOrder,
    @Nullable Scaling scaling) {

  public static final Charset DEFAULT_CHARSET = Charset.forName("windows-31j");

  /** Which half comes at the lower address. */
  public enum Order {
    LOW_FIRST,
    HIGH_FIRST
  }

  /** The value is raw × scale + offset. */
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

  /** One unscaled bool or number, low word first. */
  public static Format of(TagType type) {
    return new Format(type, 0, 0, DEFAULT_CHARSET, Order.LOW_FIRST, Order.LOW_FIRST, null);
  }

  /** One string in the default charset, low byte first. */
  public static Format string(int lengthBytes) {
    return new Format(
        TagType.STRING, 0, lengthBytes, DEFAULT_CHARSET, Order.LOW_FIRST, Order.LOW_FIRST, null);
  }

  public Format withCount(int count) {
    return new Format(type, count, lengthBytes, charset, byteOrder, wordOrder, scaling);
  }

  public Format withScaling(double scale, double offset) {
    return new Format(
        type, count, lengthBytes, charset, byteOrder, wordOrder, new Scaling(scale, offset));
  }

  public boolean isArray() {
    return count > 0;
  }

  /** The words, or in a byte block the bytes, that this format takes up at an address. */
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

  /** Each string starts on a word, unless it is in a byte block and its bytes are not swapped. */
  @Internal
  public long strideBytes(Address address) {
    if (type != TagType.STRING) {
      return type.sizeBytes();
    }
    boolean inWords = address.unitBytes() == 2 || byteOrder == Order.HIGH_FIRST;
    return inWords ? (long) lengthBytes + lengthBytes % 2 : lengthBytes;
  }
}
