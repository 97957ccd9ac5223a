package flnet.gateway.app.config.text;

import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigValueFactory;
import flnet.gateway.core.Internal;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads single values. Letter case and full-width characters do not matter. A failure is an {@link
 * IllegalArgumentException} whose message continues the sentence {@code key "value" ...}.
 */
@Internal
public final class Literals {
  private static final Pattern WHOLE = Pattern.compile("[+-]?\\d{1,30}");
  private static final Pattern HEXADECIMAL =
      Pattern.compile("(?:0x|16#)(\\p{XDigit}{1,30})|(\\p{XDigit}{1,30})h");
  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?(\\d{1,400}(\\.\\d{0,400})?|\\.\\d{1,400})(e[+-]?\\d{1,3})?");

  /** Matches the usual number, which needs none of the checks of its size. */
  private static final Pattern SHORT_DECIMAL = Pattern.compile("-?\\d{1,9}+(?:\\.\\d{1,9}+)?");

  private static final Pattern SIZE = Pattern.compile("(\\d{1,9}(?:\\.\\d{1,9})?) ?([kmgt])(i?)b");
  private static final Pattern IPV4 =
      Pattern.compile("(\\d{1,3})\\.(\\d{1,3})\\.(\\d{1,3})\\.(\\d{1,3})");

  /** The words for true, with the marks of Japanese tables and German and French Excel's TRUE. */
  private static final Set<String> TRUE =
      Set.of("true", "yes", "y", "on", "1", "○", "〇", "はい", "wahr", "vrai");

  private static final Set<String> FALSE =
      Set.of("false", "no", "n", "off", "0", "×", "いいえ", "falsch", "faux");

  private Literals() {}

  /**
   * Parses a whole number from {@code min} to {@code max}, in decimal or in hexadecimal as {@code
   * 0x1F}, {@code 16#1F} or {@code 1FH}.
   */
  public static long whole(String text, long min, long max) {
    BigInteger value = whole(Spelling.plain(text));
    if (value == null) {
      throw new IllegalArgumentException(
          "is not a whole number; write it like 31, or in hexadecimal like 0x1F");
    }
    if (value.bitLength() >= Long.SIZE || value.longValue() < min || value.longValue() > max) {
      throw new IllegalArgumentException("is out of range; use " + min + " to " + max);
    }
    return value.longValue();
  }

  /** Parses a number exactly. Trailing zeros are dropped, so 1.50 and 1.5 give equal results. */
  public static BigDecimal number(String text) {
    if (SHORT_DECIMAL.matcher(text).matches()) {
      return new BigDecimal(text).stripTrailingZeros();
    }
    String plain = Spelling.plain(text);
    BigInteger whole = whole(plain);
    if (whole == null && !DECIMAL.matcher(plain).matches()) {
      throw new IllegalArgumentException("is not a number; write it like 12 or -0.5");
    }
    BigDecimal value = whole == null ? new BigDecimal(plain) : new BigDecimal(whole);
    if (Double.isInfinite(value.doubleValue())) {
      throw new IllegalArgumentException("is too large; the limit is about 1.8e308");
    }
    if (value.signum() != 0 && value.doubleValue() == 0) {
      throw new IllegalArgumentException("is too small; use 0, or at least about 5e-324");
    }
    BigDecimal stripped = value.stripTrailingZeros();
    // An export writes numbers with no exponent, and must be able to read them again.
    if (stripped.scale() > 400) {
      throw new IllegalArgumentException("has more than 400 decimal places; round it");
    }
    return stripped;
  }

  public static boolean flag(String text) {
    String plain = Spelling.plain(text);
    if (!TRUE.contains(plain) && !FALSE.contains(plain)) {
      throw new IllegalArgumentException("is neither true nor false; write one of those");
    }
    return TRUE.contains(plain);
  }

  /** Parses a time in HOCON's units, such as {@code 2s}. A bare number is milliseconds. */
  public static Duration duration(String text) {
    try {
      return ConfigValueFactory.fromAnyRef(Spelling.plain(text)).atKey("time").getDuration("time");
    } catch (ConfigException e) {
      throw new IllegalArgumentException("is not a time; write it like 500ms or 2s", e);
    }
  }

  /**
   * Parses a {@link #duration} that must have its unit unless it is 0, since a bare 2 would more
   * likely mean seconds.
   */
  public static Duration durationWithUnit(String text) {
    Duration time = duration(text);
    if (!time.isZero() && DECIMAL.matcher(Spelling.plain(text)).matches()) {
      throw new IllegalArgumentException("has no unit; write it like 500ms, 2s or 30d");
    }
    return time;
  }

  /**
   * Parses a size with its unit, such as {@code 16MiB} or {@code 2GB}, into bytes. Only 0 needs no
   * unit.
   */
  public static long size(String text) {
    if (Spelling.plain(text).equals("0")) {
      return 0;
    }
    Matcher parts = SIZE.matcher(Spelling.plain(text));
    if (!parts.matches()) {
      throw new IllegalArgumentException("is not a size; write it like 500MiB or 2GiB");
    }
    double unit =
        Math.pow(parts.group(3).isEmpty() ? 1000 : 1024, "kmgt".indexOf(parts.group(2)) + 1);
    return (long) (Double.parseDouble(parts.group(1)) * unit);
  }

  /** A {@link #duration} of whole milliseconds, from 1 up. */
  public static int millis(String text, int maxMillis) {
    Duration time = duration(text);
    if (time.toMillis() < 1 || time.toMillis() > maxMillis || time.toNanos() % 1_000_000 != 0) {
      throw new IllegalArgumentException(
          "is out of range; use whole milliseconds from 1ms to " + maxMillis + "ms");
    }
    return (int) time.toMillis();
  }

  /** Parses an IPv4 address of four numbers. It never asks a name server. */
  public static Inet4Address address(String text) {
    String advice = "is not an IPv4 address; write four numbers from 0 to 255, like 192.168.250.10";
    Matcher numbers = IPV4.matcher(Spelling.plain(text));
    if (!numbers.matches()) {
      throw new IllegalArgumentException(advice);
    }
    byte[] bytes = new byte[4];
    for (int i = 0; i < bytes.length; i++) {
      int number = Integer.parseInt(numbers.group(i + 1));
      if (number > 255) {
        throw new IllegalArgumentException(advice);
      }
      bytes[i] = (byte) number;
    }
    try {
      return (Inet4Address) InetAddress.getByAddress(bytes);
    } catch (UnknownHostException e) {
      throw new IllegalArgumentException(advice, e);
    }
  }

  /** An {@link #address} that one machine can have. */
  public static Inet4Address hostAddress(String text) {
    Inet4Address address = address(text);
    int first = address.getAddress()[0] & 0xFF;
    if (first == 0 || first >= 224) {
      throw new IllegalArgumentException(
          "cannot be a machine's address; give the one that this machine has on the ring");
    }
    return address;
  }

  /** The option whose name is the text. */
  public static <T> T choice(String text, List<T> options, Function<T, String> name) {
    String typed = Spelling.squeezed(text);
    for (T option : options) {
      if (Spelling.squeezed(name.apply(option)).equals(typed)) {
        return option;
      }
    }
    throw new IllegalArgumentException(
        "is unknown; " + Spelling.advice(text, options.stream().map(name).toList()));
  }

  /** How a constant is written in a file: {@code LOW_FIRST} is {@code low-first}. */
  public static String key(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static @Nullable BigInteger whole(String plain) {
    if (WHOLE.matcher(plain).matches()) {
      return new BigInteger(plain);
    }
    Matcher hex = HEXADECIMAL.matcher(plain);
    return hex.matches() ? new BigInteger(hex.group(hex.group(1) != null ? 1 : 2), 16) : null;
  }

  /** Returns whether a text has only printable ASCII characters, and at most this many. */
  public static boolean fitsAscii(String text, int maxCharacters) {
    return text.length() <= maxCharacters && text.chars().allMatch(c -> c >= ' ' && c <= '~');
  }
}
