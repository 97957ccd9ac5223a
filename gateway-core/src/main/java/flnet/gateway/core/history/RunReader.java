package flnet.gateway.core.history;

import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.tag.TagType;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * Reads what a {@link RunWriter} wrote. Bytes that it cannot have written give a {@link
 * HistoryException}.
 */
final class RunReader {
  private final ByteBuffer in;
  private int kind = -1;
  private long micros;
  private long bits;

  RunReader(byte @Nullable [] run) {
    if (run == null || run.length < Integer.BYTES) {
      throw damaged();
    }
    int end = run.length - Integer.BYTES;
    CRC32 crc = new CRC32();
    crc.update(run, 0, end);
    in = ByteBuffer.wrap(run);
    if (in.getInt(end) != (int) crc.getValue()) {
      throw damaged();
    }
    in.limit(end);
  }

  /** Returns all samples of a run of one tag, of which there is at least one. */
  static List<Sample> samples(byte @Nullable [] run) {
    RunReader reader = new RunReader(run);
    List<Sample> samples = new ArrayList<>();
    do {
      samples.add(reader.next());
    } while (reader.hasNext());
    return samples;
  }

  boolean hasNext() {
    return in.hasRemaining();
  }

  Sample next() {
    long head = signed();
    micros += (head >> 2) * ((head & 2) == 0 ? 1000 : 1);
    if ((head & 1) != 0) {
      kind = nextByte() & 0xFF;
    }
    int typeIndex = (kind & ~RunWriter.ARRAY) >> 3;
    if (kind < 0 || typeIndex >= RunWriter.TYPES.size()) {

      throw damaged();
    }
    Quality quality = RunWriter.QUALITIES.get(kind & 7);
    if (quality == null || !quality.hasValue()) {
      return new Sample(micros, quality, null, null);
    }
    TagType type = RunWriter.TYPES.get(typeIndex);
    Object value =
        (kind & RunWriter.ARRAY) == 0
            ? element(type)
            : Stream.generate(() -> element(type)).limit(length()).toList();
    return new Sample(micros, quality, type, value);
  }

  long number() {
    long value = 0;
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      byte group = nextByte();
      value |= (group & 0x7FL) << shift;
      if (group >= 0) {
        return value;
      }
    }
    throw damaged();
  }

  private Object element(TagType type) {
    if (type == TagType.STRING) {
      byte[] utf8 = new byte[length()];
      in.get(utf8);
      return new String(utf8, StandardCharsets.UTF_8);
    }
    bits = type == TagType.FLOAT32 || type == TagType.FLOAT64 ? bits ^ number() : bits + signed();
    return switch (type) {
      case BOOL -> bits != 0;
      case UINT32, INT64 -> bits;
      case UINT64 -> new BigInteger(Long.toUnsignedString(bits));
      case FLOAT32 -> Float.intBitsToFloat((int) bits);
      case FLOAT64 -> Double.longBitsToDouble(bits);
      default -> (int) bits;
    };
  }

  /** Reads the length of a text or an array, each of whose parts takes at least a byte. */
  private int length() {
    long length = number();
    if (length < 0 || length > in.remaining()) {
      throw damaged();
    }
    return (int) length;
  }

  private long signed() {
    long folded = number();
    return (folded >>> 1) ^ -(folded & 1);
  }

  private byte nextByte() {
    if (!in.hasRemaining()) {
      throw damaged();
    }
    return in.get();
  }

  private static HistoryException damaged() {
    return HistoryException.damage("a run of samples is not as it was written");
  }
}
