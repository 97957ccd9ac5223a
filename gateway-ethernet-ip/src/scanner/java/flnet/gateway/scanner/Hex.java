package flnet.gateway.scanner;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.stream.Collectors;

/** Turns bytes and little-endian numbers into hexadecimal text, and back. */
public final class Hex {
  private static final HexFormat SPACED = HexFormat.ofDelimiter(" ").withUpperCase();

  private Hex() {}

  /** Reads pairs of digits, with or without spaces. */
  public static byte[] bytes(String text) {
    return HexFormat.of().parseHex(text.replace(" ", ""));
  }

  /** Returns pairs of upper-case digits with one space between them. */
  public static String of(byte[] bytes) {
    return SPACED.formatHex(bytes);
  }

  /** Joins texts into one, in the form that {@link #of} gives. */
  public static String join(String... parts) {
    return of(bytes(String.join("", parts)));
  }

  public static int size(String text) {
    return bytes(text).length;
  }

  public static String zeros(int count) {
    return of(new byte[count]);
  }

  public static String u8(int value) {
    return of(new byte[] {(byte) value});
  }

  public static String u16(int value) {
    return u8(value) + " " + u8(value >> 8);
  }

  public static String u32(int value) {
    return u16(value) + " " + u16(value >> 16);
  }

  public static String words(int... values) {
    return Arrays.stream(values).mapToObj(Hex::u16).collect(Collectors.joining(" "));
  }

  /** Returns a little-endian buffer of the bytes. */
  public static ByteBuffer buffer(String text) {
    return ByteBuffer.wrap(bytes(text)).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Reads the next bytes of a buffer. */
  public static String take(ByteBuffer in, int count) {
    byte[] bytes = new byte[count];
    in.get(bytes);
    return of(bytes);
  }

  static void require(boolean rule, String what, String text) {
    if (!rule) {
      throw new IllegalArgumentException("Not " + what + ": " + text);
    }
  }
}
