package flnet.gateway.core.history;

import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.tag.TagType;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * Writes a run of samples as bytes, each as its difference from the one before. This is a part of
 * the stored format.
 *
 * <p>A number is written in groups of 7 bits, the lowest first, with the top bit set on all but the
 * last. A signed one is first doubled, and inverted if it is negative. A sample starts with the
 * signed number 4 × step + 2 × fine + changed. The step is the time since the sample before, in
 * microseconds if fine is 1 and else in milliseconds. If changed is 1, a byte follows: the index in
 * {@link #QUALITIES}, plus 8 × the index in {@link #TYPES}, plus 128 for an array. A Good or
 * stopped sample then has its value, and an array first its length. A whole number or a bool is the
 * signed difference from the value before, a float is its bits' exclusive-or with those before, and
 * a text is its length and its UTF-8. The run ends with its CRC-32, big-endian.
 */
final class RunWriter {
  /**
   * The index 0 is a gap's. The order of both lists is stored, so they may only grow at the end.
   * The three bits of a quality are used up.
   */
  static final List<@Nullable Quality> QUALITIES =
      Collections.unmodifiableList(
          Arrays.asList(
              null,
              Quality.GOOD,
              Quality.STOPPED,
              Quality.DEVICE_FAILURE,
              Quality.NO_COMMUNICATION,
              Quality.WAITING_FOR_DATA,
              Quality.CONFIGURATION_ERROR,
              Quality.OUT_OF_SERVICE));

  static final List<TagType> TYPES =
      List.of(
          TagType.BOOL,
          TagType.UINT16,
          TagType.INT16,
          TagType.INT32,
          TagType.UINT32,
          TagType.INT64,
          TagType.UINT64,
          TagType.FLOAT32,
          TagType.FLOAT64,
          TagType.BCD16,
          TagType.BCD32,
          TagType.STRING);

  static final int ARRAY = 128;

  private static final int MAX_NUMBER_BYTES = 10;

  private byte[] bytes = new byte[32];
  private int size;
  private int kind = -1;
  private long micros;
  private long bits;

  int sizeBytes() {
    return size;
  }

  void add(Sample sample) {
    TagType type = sample.type();
    Object value = sample.value();
    int next =
        QUALITIES.indexOf(sample.quality())
            + (type == null ? 0 : 8 * TYPES.indexOf(type))
            + (value instanceof List ? ARRAY : 0);
    long step = sample.micros() - micros;
    boolean fine = step % 1000 != 0;
    signed(4 * (fine ? step : step / 1000) + (fine ? 2 : 0) + (next == kind ? 0 : 1));
    micros = sample.micros();
    if (next != kind) {
      kind = next;
      ensure(1);
      bytes[size++] = (byte) next;
    }
    if (value instanceof List<?> elements) {
      number(elements.size());
      elements.forEach(this::element);
    } else if (value != null) {
      element(value);
    }
  }

  /**
   * Adds a number that is not negative. In a run of several tags, one before each sample says whose
   * that is.
   */
  void number(long value) {
    ensure(MAX_NUMBER_BYTES);
    long rest = value;
    for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
      bytes[size++] = (byte) (rest | 0x80);
    }
    bytes[size++] = (byte) rest;
  }

  /** Returns the run with its checksum. */
  byte[] sealed() {
    CRC32 crc = new CRC32();
    crc.update(bytes, 0, size);
    return ByteBuffer.allocate(size + Integer.BYTES)
        .put(bytes, 0, size)
        .putInt((int) crc.getValue())
        .array();
  }

  private void element(Object value) {
    if (value instanceof String text) {
      byte[] utf8 = text.getBytes(StandardCharsets.UTF_8);
      number(utf8.length);
      ensure(utf8.length);
      System.arraycopy(utf8, 0, bytes, size, utf8.length);
      size += utf8.length;
    } else if (value instanceof Float || value instanceof Double) {
      long now =
          value instanceof Float single
              ? Integer.toUnsignedLong(Float.floatToRawIntBits(single))
              : Double.doubleToRawLongBits((Double) value);
      number(now ^ bits);
      bits = now;
    } else {
      long now = value instanceof Boolean on ? (on ? 1 : 0) : ((Number) value).longValue();
      signed(now - bits);
      bits = now;
    }
  }

  private void signed(long value) {
    number((value << 1) ^ (value >> 63));
  }

  private void ensure(int more) {
    if (size + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(size + more, bytes.length * 3 / 2));
    }
  }
}
