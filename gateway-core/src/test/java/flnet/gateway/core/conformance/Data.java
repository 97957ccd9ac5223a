package flnet.gateway.core.conformance;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The data parts of frames. */
final class Data {
  static final byte[] NONE = {};

  private Data() {}

  /** The tables' "word incremental data starting with 16#11AA". */
  static byte[] incremental(int sizeBytes) {
    return incremental(0x11AA, sizeBytes);
  }

  static byte[] incremental(int firstWord, int sizeBytes) {
    return words(IntStream.range(firstWord, firstWord + sizeBytes / 2).toArray());
  }

  /** Low byte first. */
  static byte[] words(int... words) {
    byte[] bytes = new byte[2 * words.length];
    for (int i = 0; i < words.length; i++) {
      bytes[2 * i] = (byte) words[i];
      bytes[2 * i + 1] = (byte) (words[i] >> 8);
    }
    return bytes;
  }

  static short[] asWords(byte[] bytes) {
    short[] words = new short[bytes.length / 2];
    for (int i = 0; i < words.length; i++) {
      words[i] = (short) ((bytes[2 * i] & 0xFF) | (bytes[2 * i + 1] << 8));
    }
    return words;
  }

  /** Ten bytes a name, padded with spaces. */
  static byte[] names(String... names) {
    return Stream.of(names)
        .map("%-10s"::formatted)
        .collect(Collectors.joining())
        .getBytes(StandardCharsets.US_ASCII);
  }

  /** Bytes in hexadecimal, with text between single quotes. */
  static byte[] literal(String source) {
    String[] parts = source.split("'", -1);
    return join(
        IntStream.range(0, parts.length)
            .mapToObj(
                i ->
                    i % 2 == 0
                        ? HexFormat.of().parseHex(parts[i].replaceAll("\\s", ""))
                        : parts[i].getBytes(StandardCharsets.US_ASCII))
            .toArray(byte[][]::new));
  }

  static byte[] join(byte[]... parts) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    Stream.of(parts).forEach(all::writeBytes);
    return all.toByteArray();
  }
}
