package flnet.gateway.core.tag.codec;

import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Format.Scaling;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagException;
import flnet.gateway.core.tag.TagType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Fits a number to a type. The arithmetic is decimal, so that 64-bit integers stay exact and a
 * limit of 0.1 admits 0.1.
 */
final class NumberEncoder {
  /**
   * A number with more decimal places than this is first rounded to a double, so that the
   * arithmetic stays cheap. No double is written with as many.
   */
  private static final int MAX_PLACES = 400;

  /** A refusal writes a whole number of up to this many digits in full, as 6000 and not 6E+3. */
  private static final int MAX_PLAIN_DIGITS = 21;

  private NumberEncoder() {}

  /** Returns the bytes of the raw value, least significant first. */
  static byte[] encode(Format format, Tag.@Nullable Range range, Number number) {
    BigDecimal value = decimal(number);
    checkRange(range, value);
    long bits =
        switch (format.type()) {
          case FLOAT32, FLOAT64 -> floatBits(format, number);
          case BCD16, BCD32 -> Long.parseLong(integer(format, range, value).toString(), 16);
          default -> integer(format, range, value).longValue();
        };
    byte[] bytes = new byte[format.type().sizeBytes()];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) (bits >> (8 * i));
    }
    return bytes;
  }

  private static BigDecimal decimal(Number number) {
    if (!Double.isFinite(number.doubleValue())) {
      throw refused(number.doubleValue() + " is not a finite number");
    }
    BigDecimal value = new BigDecimal(number.toString());
    if (value.scale() < 0 && value.precision() - (long) value.scale() <= MAX_PLAIN_DIGITS) {
      return value.setScale(0);
    }
    return Math.abs(value.scale()) > MAX_PLACES ? BigDecimal.valueOf(value.doubleValue()) : value;
  }

  private static long floatBits(Format format, Number number) {
    Scaling scaling = format.scaling();
    double value = number.doubleValue();
    double raw = scaling == null ? value : (value - scaling.offset()) / scaling.scale();
    boolean single = format.type() == TagType.FLOAT32;
    if (!Double.isFinite(single ? (float) raw : raw)) {
      throw refused(number + " does not fit a " + format.type().key());
    }
    return single ? Float.floatToIntBits((float) raw) : Double.doubleToLongBits(raw);
  }

  /**
   * Returns the raw integer for a value. A scaled value is rounded to the nearest step of the
   * scale, and that step must be in the tag's range too.
   */
  private static BigInteger integer(Format format, Tag.@Nullable Range range, BigDecimal value) {
    Scaling scaling = format.scaling();
    BigDecimal raw = value;
    if (scaling != null) {
      BigDecimal scale = BigDecimal.valueOf(scaling.scale());
      BigDecimal offset = BigDecimal.valueOf(scaling.offset());
      raw = value.subtract(offset).divide(scale, 0, RoundingMode.HALF_UP);
      checkRange(range, raw.multiply(scale).add(offset).round(MathContext.DECIMAL64));
    } else if (value.stripTrailingZeros().scale() > 0) {
      throw refused(value + " is not a whole number");
    }
    TagType type = format.type();
    BigInteger whole = raw.toBigInteger();
    if (whole.compareTo(type.min()) < 0 || whole.compareTo(type.max()) > 0) {
      throw refused(
          String.format(
              Locale.ROOT,
              "%s does not fit %s, which holds %d to %d%s",
              value,
              type.key(),
              type.min(),
              type.max(),
              scaling == null ? "" : " before scaling"));
    }
    return whole;
  }

  private static void checkRange(Tag.@Nullable Range range, BigDecimal value) {
    if (range == null) {
      return;
    }
    BigDecimal low = BigDecimal.valueOf(range.low()).stripTrailingZeros();
    BigDecimal high = BigDecimal.valueOf(range.high()).stripTrailingZeros();
    if (value.compareTo(low) < 0 || value.compareTo(high) > 0) {
      throw refused(
          value + " is outside the range " + low.toPlainString() + " to " + high.toPlainString());
    }
  }

  private static TagException refused(String why) {
    return new TagException(TagException.Reason.OUT_OF_RANGE, why);
  }
}
