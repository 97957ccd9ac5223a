package flnet.gateway.core.tag;

import flnet.gateway.core.Internal;
import java.math.BigInteger;
import java.util.Locale;

/** How one value lies in memory, and the Java class that it is read as unless it is scaled. */
public enum TagType {
  /** One bit, read as Boolean. */
  BOOL(0, 0, 1),
  /** An unsigned number in one word, read as Integer. */
  UINT16(2, 0, 0xFFFF),
  /** A signed number in one word, read as Integer. */
  INT16(2, Short.MIN_VALUE, Short.MAX_VALUE),
  /** A signed number in two words, read as Integer. */
  INT32(4, Integer.MIN_VALUE, Integer.MAX_VALUE),
  /** An unsigned number in two words, read as Long. */
  UINT32(4, 0, 0xFFFF_FFFFL),
  /** A signed number in four words, read as Long. */
  INT64(8, Long.MIN_VALUE, Long.MAX_VALUE),
  /** An unsigned number in four words, read as BigInteger. */
  UINT64(8, 0, -1),
  /** An IEEE 754 number in two words, read as Float. */
  FLOAT32(4, 0, 0),
  /** An IEEE 754 number in four words, read as Double. */
  FLOAT64(8, 0, 0),
  /** Four decimal digits in one word, 0 to 9999, read as Integer. */
  BCD16(2, 0, 9999),
  /** Eight decimal digits in two words, 0 to 99,999,999, read as Integer. */
  BCD32(4, 0, 99_999_999),
  /** Text in {@link Format#lengthBytes} bytes, read as String up to the first NUL. */
  STRING(0, 0, 0);

  private final int sizeBytes;
  private final BigInteger min;
  private final BigInteger max;

  TagType(int sizeBytes, long min, long unsignedMax) {
    this.sizeBytes = sizeBytes;
    this.min = BigInteger.valueOf(min);
    this.max = new BigInteger(Long.toUnsignedString(unsignedMax));
  }

  /** Returns the type's name in a configuration file, such as {@code float32}. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Returns whether the type is a number, as all but BOOL and STRING are. */
  public boolean isNumber() {
    return sizeBytes > 0;
  }

  @Internal
  public int sizeBytes() {
    return sizeBytes;
  }

  @Internal
  public BigInteger min() {
    return min;
  }

  @Internal
  public BigInteger max() {
    return max;
  }
}
