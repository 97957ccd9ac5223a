package flnet.gateway.core.tag;

import flnet.gateway.core.Internal;
import java.math.BigInteger;
import java.util.Locale;

/** How one value lies in memory, and the Java class that it is read as unless it is scaled. */
public enum TagType {
  /** Read as Boolean. */
  BOOL(0, 0, 1),
  /** Read as Integer. */
  UINT16(2, 0, 0xFFFF),
  /** Read as Integer. */
  INT16(2, Short.MIN_VALUE, Short.MAX_VALUE),
  /** Read as Integer. */
  INT32(4, Integer.MIN_VALUE, Integer.MAX_VALUE),
  /** Read as Long. */
  UINT32(4, 0, 0xFFFF_FFFFL),
  /** Read as Long. */
  INT64(8, Long.MIN_VALUE, Long.MAX_VALUE),
  /** Read as BigInteger. */
  UINT64(8, 0, -1),
  /** Read as Float. */
  FLOAT32(4, 0, 0),
  /** Read as Double. */
  FLOAT64(8, 0, 0),
  /** Four decimal digits, read as Integer. */
  BCD16(2, 0, 9999),
  /** Eight decimal digits, read as Integer. */
  BCD32(4, 0, 99_999_999),
  /** Read as String. */
  STRING(0, 0, 0);

  private final int sizeBytes;
  private final BigInteger min;
  private final BigInteger max;

  TagType(int sizeBytes, long min, long unsignedMax) {
    this.sizeBytes = sizeBytes;
    this.min = BigInteger.valueOf(min);
    this.max = new BigInteger(Long.toUnsignedString(unsignedMax));
  }

  /** The name in a configuration file, such as {@code float32}. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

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
