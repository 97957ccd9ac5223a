package flnet.gateway.core.tag.codec;

import flnet.gateway.core.Internal;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Format.Order;
import flnet.gateway.core.tag.Format.Scaling;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagException;
import flnet.gateway.core.tag.TagType;
import java.math.BigInteger;
import java.util.Locale;
import java.util.stream.IntStream;

/** Turns a tag's memory, low byte of each word first, into its value. */
@Internal
public final class Decoder {
  private Decoder() {}

  /** Returns the tag's value, or throws {@link TagException} if the bytes hold none of its type. */
  public static Object decode(Tag tag, byte[] bytes) {
    if (!tag.format().isArray()) {
      return element(tag, bytes, 0);
    }
    return IntStream.range(0, tag.format().count()).mapToObj(i -> element(tag, bytes, i)).toList();
  }

  /** Returns where in memory one byte of a number lies. Significance 0 is the lowest byte. */
  static int numberByteAt(Format format, int significance) {
    return format.wordOrder() == Order.LOW_FIRST
        ? significance
        : format.type().sizeBytes() - 2 - (significance & ~1) + (significance & 1);
  }

  static int stringByteAt(Format format, int index) {
    return format.byteOrder() == Order.LOW_FIRST ? index : index ^ 1;
  }

  private static Object element(Tag tag, byte[] bytes, int index) {
    Format format = tag.format();
    if (format.type() == TagType.BOOL) {
      int bit = tag.address().bit() + index;
      return ((bytes[bit / 8] >> (bit % 8)) & 1) != 0;
    }
    int from = index * (int) format.strideBytes(tag.address());
    if (format.type() == TagType.STRING) {
      return string(format, bytes, from);
    }
    long bits = 0;
    for (int i = 0; i < format.type().sizeBytes(); i++) {
      bits |= (bytes[from + numberByteAt(format, i)] & 0xFFL) << (8 * i);
    }
    Number raw = number(format.type(), bits);
    Scaling scaling = format.scaling();
    return scaling == null ? raw : (Object) scaling.apply(raw.doubleValue());
  }

  private static Number number(TagType type, long bits) {
    return switch (type) {
      case UINT16, INT32 -> (int) bits;
      case INT16 -> (int) (short) bits;
      case UINT32, INT64 -> bits;
      case UINT64 -> new BigInteger(Long.toUnsignedString(bits));
      case FLOAT32 -> Float.intBitsToFloat((int) bits);
      case FLOAT64 -> Double.longBitsToDouble(bits);
      case BCD16, BCD32 -> bcd(bits);
      case BOOL, STRING -> throw new IllegalArgumentException(type + " is no number");
    };
  }

  private static int bcd(long bits) {
    int value = 0;
    for (int shift = 28; shift >= 0; shift -= 4) {
      int digit = (int) (bits >> shift) & 0xF;
      if (digit > 9) {
        throw new TagException(
            TagException.Reason.INVALID_DATA,
            String.format(Locale.ROOT, "0x%04X is not BCD; check the tag's type", bits));
      }
      value = 10 * value + digit;
    }
    return value;
  }

  private static String string(Format format, byte[] bytes, int from) {
    // The spare zeros complete a NUL in a charset where that takes several bytes.
    byte[] characters = new byte[format.lengthBytes() + 4];
    for (int i = 0; i < format.lengthBytes(); i++) {
      characters[i] = bytes[from + stringByteAt(format, i)];
    }
    String text = new String(characters, format.charset());
    int end = text.indexOf('\0');
    return end < 0 ? text : text.substring(0, end);
  }
}
