package flnet.gateway.core.tag.codec;

import flnet.gateway.core.Internal;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagException;
import flnet.gateway.core.tag.TagException.Reason;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.core.tag.Write;
import flnet.gateway.core.wire.Words;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns a value into the bytes that change, or refuses it with a {@link TagException}. */
@Internal
public final class Encoder {
  /**
   * The memory that a write changes, in whole words or, in a byte block, bytes.
   *
   * @param offset where the patch starts, in words or bytes from the tag's address
   * @param bytes the new content, with the low byte of each word first
   * @param masks for each byte, the bits that belong to the value
   */
  public record Patch(int offset, byte[] bytes, byte[] masks) {
    public CyclicWrite at(Address.Cyclic address) {
      return new CyclicWrite(
          address.area(), address.word() + offset, Words.fromBytes(bytes), Words.fromBytes(masks));
    }
  }

  private Encoder() {}

  public static Patch encode(
      Address address, Format format, Tag.@Nullable Range range, int firstIndex, Object value) {
    List<?> values = elements(format, firstIndex, value);
    int first = Math.max(0, firstIndex);
    if (format.type() == TagType.BOOL) {
      return bools(address.bit() + first, address.unitBytes(), values);
    }
    int stride = (int) format.strideBytes(address);
    byte[] bytes = new byte[stride * values.size()];
    byte[] masks = new byte[bytes.length];
    for (int index = 0; index < values.size(); index++) {
      boolean string = format.type() == TagType.STRING;
      byte[] element =
          string
              ? string(format, as(String.class, values.get(index), "text"))
              : NumberEncoder.encode(
                  format, range, as(Number.class, values.get(index), "a number"));
      for (int i = 0; i < element.length; i++) {
        int at = string ? Decoder.stringByteAt(format, i) : Decoder.numberByteAt(format, i);
        bytes[index * stride + at] = element[i];
        masks[index * stride + at] = -1;
      }
    }
    return new Patch(first * stride / address.unitBytes(), bytes, masks);
  }

  /** Returns a patch that clears every bit of a tag. Its masks thus show which bits the tag has. */
  public static Patch zero(Tag tag) {
    Format format = tag.format();
    Object zero =
        switch (format.type()) {
          case BOOL -> false;
          case STRING -> "";
          default -> 0;
        };
    Format unscaled =
        new Format(
            format.type(),
            format.elements(),
            format.lengthBytes(),
            format.charset(),
            format.byteOrder(),
            format.wordOrder(),
            null);
    return encode(
        tag.address(), unscaled, null, Write.WHOLE, Collections.nCopies(format.elements(), zero));
  }

  private static List<?> elements(Format format, int firstIndex, Object value) {
    if (!format.isArray()) {
      if (firstIndex != Write.WHOLE) {
        throw new TagException(Reason.BAD_INDEX, "The tag is no array");
      }
      return List.of(value);
    }
    if (!(value instanceof List<?> values)) {
      throw new TagException(
          Reason.TYPE_MISMATCH, "The tag takes an array of " + format.count() + " values");
    }
    if (firstIndex == Write.WHOLE) {
      if (values.size() != format.count()) {
        throw new TagException(
            Reason.OUT_OF_RANGE,
            "The tag takes " + format.count() + " values, not " + values.size());
      }
    } else if (firstIndex < 0 || values.isEmpty() || firstIndex > format.count() - values.size()) {
      throw new TagException(
          Reason.BAD_INDEX, "The array has indexes 0 to " + (format.count() - 1));
    }
    return values;
  }

  private static Patch bools(int firstBit, int unitBytes, List<?> values) {
    int unitBits = 8 * unitBytes;
    int from = firstBit % unitBits;
    byte[] bytes = new byte[(from + values.size() + unitBits - 1) / unitBits * unitBytes];
    byte[] masks = new byte[bytes.length];
    for (int i = 0; i < values.size(); i++) {
      int bit = from + i;
      byte mask = (byte) (1 << (bit % 8));
      masks[bit / 8] |= mask;
      if (as(Boolean.class, values.get(i), "true or false")) {
        bytes[bit / 8] |= mask;
      }
    }
    return new Patch(firstBit / unitBits, bytes, masks);
  }

  private static byte[] string(Format format, String text) {
    if (text.indexOf('\0') >= 0) {
      throw new TagException(Reason.OUT_OF_RANGE, "The text has a NUL, which would end it");
    }
    ByteBuffer encoded;
    try {
      encoded = format.charset().newEncoder().encode(CharBuffer.wrap(text));
    } catch (CharacterCodingException e) {
      throw new TagException(
          Reason.OUT_OF_RANGE, "The text has a character that " + format.charset() + " lacks");
    }
    if (encoded.remaining() > format.lengthBytes()) {
      throw new TagException(
          Reason.OUT_OF_RANGE,
          "The text takes "
              + encoded.remaining()
              + " bytes, and length is "
              + format.lengthBytes());
    }
    byte[] bytes = new byte[format.lengthBytes()];
    encoded.get(bytes, 0, encoded.remaining());
    return bytes;
  }

  private static <T> T as(Class<T> type, @Nullable Object value, String expected) {
    if (value == null || !type.isInstance(value)) {
      throw new TagException(Reason.TYPE_MISMATCH, "The tag takes " + expected);
    }
    return type.cast(value);
  }
}
