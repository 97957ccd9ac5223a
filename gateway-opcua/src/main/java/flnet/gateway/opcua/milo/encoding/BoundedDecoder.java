package flnet.gateway.opcua.milo.encoding;

import flnet.gateway.core.Internal;
import io.netty.buffer.ByteBuf;
import java.util.Arrays;
import java.util.Objects;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaSerializationException;
import org.eclipse.milo.opcua.stack.core.channel.EncodingLimits;
import org.eclipse.milo.opcua.stack.core.encoding.DataTypeCodec;
import org.eclipse.milo.opcua.stack.core.encoding.EncodingContext;
import org.eclipse.milo.opcua.stack.core.encoding.binary.OpcUaBinaryDecoder;
import org.eclipse.milo.opcua.stack.core.types.UaStructuredType;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DiagnosticInfo;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.jspecify.annotations.Nullable;

/**
 * A decoder for one message that checks each declared length against the bytes that are left,
 * bounds the nesting, and reports the heap that it is about to take. Milo's own decoder allocates
 * whatever length a message declares.
 */
@Internal
public final class BoundedDecoder extends OpcUaBinaryDecoder {
  /** The most bytes in a String or a ByteString. */
  public static final int MAX_TEXT_BYTES = 1 << 20;

  /** The most bytes of heap that one encoded byte can become, as an empty DataValue in an array. */
  public static final int HEAP_PER_BYTE = 48;

  private static final int MAX_DEPTH = 16;
  private static final int STRUCTURE_BYTES = 96;

  /**
   * The longest index range that is passed on. Milo makes several objects for each comma, so a
   * longer range is replaced with a short invalid one.
   */
  private static final int MAX_INDEX_RANGE_CHARS = 64;

  private static final int VARIANT_IS_ARRAY = 0x80;

  /** The encodings of the common ExtensionObjects that hold no array, and so stay small decoded. */
  private static final Set<NodeId> FLAT =
      Set.of(
          NodeIds.DataChangeFilter_Encoding_DefaultBinary,
          NodeIds.AnonymousIdentityToken_Encoding_DefaultBinary,
          NodeIds.UserNameIdentityToken_Encoding_DefaultBinary);

  private final ByteBuf bytes;
  private final int maxArrayLength;
  private final LongConsumer memory;

  /** The number of values that are being read, one inside the other. */
  private int depth;

  /** While this is true, Milo reads a bare Int32 only as the length of a structure's array. */
  private boolean inStructure = true;

  private boolean overLimit;

  /**
   * Makes a decoder for the readable bytes.
   *
   * @param memory is told of heap before it is taken, in bytes, and throws to refuse it
   */
  public BoundedDecoder(
      EncodingContext plain, ByteBuf bytes, int maxArrayLength, LongConsumer memory) {
    super(withinMessage(plain, bytes.readableBytes()));
    setBuffer(bytes);
    this.bytes = bytes;
    this.maxArrayLength = maxArrayLength;
    this.memory = memory;
  }

  /**
   * Returns a context whose largest message is this message's size. That bounds the dimensions of a
   * matrix, which Milo checks against it and which no method here sees.
   */
  private static EncodingContext withinMessage(EncodingContext plain, int sizeBytes) {
    EncodingLimits limits = plain.getEncodingLimits();
    return new Context(
        plain,
        plain.getDataTypeManager(),
        new EncodingLimits(
            limits.getMaxChunkSize(),
            limits.getMaxChunkCount(),
            sizeBytes,
            limits.getMaxRecursionDepth()));
  }

  /** Decodes one structure. Every fault in the bytes becomes a UaSerializationException. */
  public UaStructuredType read(DataTypeCodec codec) throws UaSerializationException {
    try {
      memory.accept(2L * bytes.readableBytes());
      return codec.decode(getEncodingContext(), this);
    } catch (UaSerializationException e) {
      // Milo's limit is set to this message's size, so a length above it is malformed and not
      // merely too large.
      boolean milos =
          !overLimit && e.getStatusCode().value() == StatusCodes.Bad_EncodingLimitsExceeded;
      throw milos ? new UaSerializationException(StatusCodes.Bad_DecodingError, e) : e;
    } catch (RuntimeException e) {
      throw new UaSerializationException(StatusCodes.Bad_DecodingError, e);
    }
  }

  @Override
  public Integer decodeInt32() {
    if (inStructure) {
      claimArray(0);
    }
    return super.decodeInt32();
  }

  @Override
  public Integer decodeInt32(String field) {
    return bytes.readIntLE();
  }

  @Override
  public String decodeString() {
    claimText();
    return builtIn(super::decodeString);
  }

  @Override
  public String decodeString(String field) {
    String text = decodeString();
    return "IndexRange".equals(field) && text != null && text.length() > MAX_INDEX_RANGE_CHARS
        ? "too long"
        : text;
  }

  /** Replaces each null in the array with an empty string, since Milo's services fail on null. */
  @Override
  public String @Nullable [] decodeStringArray(String field) {
    String[] texts = super.decodeStringArray(field);
    if (texts != null) {
      Arrays.setAll(texts, i -> Objects.requireNonNullElse(texts[i], ""));
    }
    return texts;
  }

  @Override
  public ByteString decodeByteString() {
    claimText();
    return builtIn(super::decodeByteString);
  }

  @Override
  public ExtensionObject decodeExtensionObject() {
    int start = bytes.readerIndex();
    ExtensionObject opaque = super.decodeExtensionObject();
    // The body is decoded later, on another thread, and is kept with the request, so its heap is
    // claimed now.
    int sizeBytes = Math.min(bytes.readerIndex() - start, Codecs.MAX_STRUCTURE_BYTES);
    memory.accept(
        opaque.isNull() || FLAT.contains(opaque.getEncodingOrTypeId())
            ? HEAP_PER_BYTE + 2L * sizeBytes
            : (long) HEAP_PER_BYTE * sizeBytes);
    return opaque;
  }

  @Override
  public Variant decodeVariant() {
    if ((bytes.getByte(bytes.readerIndex()) & VARIANT_IS_ARRAY) != 0) {
      claimArray(1);
    }
    return builtIn(super::decodeVariant);
  }

  @Override
  public DiagnosticInfo decodeDiagnosticInfo() {
    memory.accept(HEAP_PER_BYTE);
    return builtIn(super::decodeDiagnosticInfo);
  }

  @Override
  public UaStructuredType decodeStruct(String field, NodeId type) {
    memory.accept(STRUCTURE_BYTES);
    return nested(() -> super.decodeStruct(field, type));
  }

  @Override
  public UaStructuredType @Nullable [] decodeStructArray(String field, NodeId type) {
    memory.accept((long) STRUCTURE_BYTES * declaredLength(0, maxArrayLength));
    return nested(() -> super.decodeStructArray(field, type));
  }

  private void claimArray(int offset) {
    memory.accept((long) HEAP_PER_BYTE * declaredLength(offset, maxArrayLength));
  }

  private void claimText() {
    memory.accept(declaredLength(0, MAX_TEXT_BYTES) == 0 ? 0 : HEAP_PER_BYTE);
  }

  /**
   * Checks and returns the length at this offset, without consuming it. It cannot exceed the bytes
   * that are left, since each element takes at least one. The length -1, for null, gives 0.
   */
  private int declaredLength(int offset, int max) {
    int left = bytes.readableBytes() - offset - Integer.BYTES;
    int length = left < 0 ? 0 : bytes.getIntLE(bytes.readerIndex() + offset);
    if (length < -1 || length > left) {
      throw new UaSerializationException(
          StatusCodes.Bad_DecodingError,
          "it declares a length of " + length + " with " + Math.max(0, left) + " bytes left");
    }
    if (length > max) {
      overLimit = true;
      throw new UaSerializationException(
          StatusCodes.Bad_EncodingLimitsExceeded,
          "it has a length of " + length + " where the limit is " + max);
    }
    return Math.max(0, length);
  }

  private <T extends @Nullable Object> T builtIn(Supplier<T> read) {
    boolean outer = inStructure;
    inStructure = false;
    T value = nested(read);
    inStructure = outer;
    return value;
  }

  private <T extends @Nullable Object> T nested(Supplier<T> read) {
    if (++depth > MAX_DEPTH) {
      throw new UaSerializationException(
          StatusCodes.Bad_DecodingError, "its values are nested more than " + MAX_DEPTH + " deep");
    }
    T value = read.get();
    depth--;
    return value;
  }
}
