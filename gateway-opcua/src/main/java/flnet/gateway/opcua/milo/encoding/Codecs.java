package flnet.gateway.opcua.milo.encoding;

import flnet.gateway.core.Internal;
import flnet.gateway.opcua.milo.MiloInternals;
import io.netty.buffer.ByteBuf;
import java.lang.invoke.VarHandle;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import java.util.function.UnaryOperator;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.UaSerializationException;
import org.eclipse.milo.opcua.stack.core.encoding.DataTypeCodec;
import org.eclipse.milo.opcua.stack.core.encoding.EncodingContext;
import org.eclipse.milo.opcua.stack.core.encoding.UaDecoder;
import org.eclipse.milo.opcua.stack.core.encoding.UaEncoder;
import org.eclipse.milo.opcua.stack.core.encoding.binary.OpcUaBinaryDecoder;
import org.eclipse.milo.opcua.stack.core.encoding.binary.OpcUaBinaryEncoder;
import org.eclipse.milo.opcua.stack.core.types.DataTypeDictionary;
import org.eclipse.milo.opcua.stack.core.types.DataTypeManager;
import org.eclipse.milo.opcua.stack.core.types.UaStructuredType;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.structured.ServiceFault;
import org.eclipse.milo.opcua.stack.core.util.BufferUtil;
import org.jspecify.annotations.Nullable;

/**
 * Puts the gateway between Milo and the bytes. Milo makes its decoders and encoders itself, but it
 * asks an encoding context for the codec of each message and each ExtensionObject. The codecs of
 * the contexts made here hand the bytes to the gateway.
 */
@Internal
public final class Codecs {
  /** The largest ExtensionObject that is decoded. Real ones are filters and login tokens. */
  public static final int MAX_STRUCTURE_BYTES = 64 << 10;

  private static final VarHandle INPUT =
      MiloInternals.field(OpcUaBinaryDecoder.class, "buffer", ByteBuf.class);
  private static final VarHandle OUTPUT =
      MiloInternals.field(OpcUaBinaryEncoder.class, "buffer", ByteBuf.class);

  /** Decodes one whole message or structure, whose type has this codec. */
  public interface Reader {
    UaStructuredType read(DataTypeCodec codec, ByteBuf bytes);
  }

  private Codecs() {}

  /** A context in which a {@link BoundedDecoder} decodes every ExtensionObject. */
  public static EncodingContext forStructures(EncodingContext plain) {
    Reader reader =
        (codec, bytes) -> {
          if (bytes.readableBytes() > MAX_STRUCTURE_BYTES) {
            throw new UaSerializationException(
                StatusCodes.Bad_EncodingLimitsExceeded, "the structure is too large");
          }
          // The heap for these bytes was claimed when their request was decoded.
          return new BoundedDecoder(plain, bytes, MAX_STRUCTURE_BYTES, cost -> {}).read(codec);
        };
    return wrap(plain, codec -> new Wrapped(plain, codec, reader, null));
  }

  /** A context for one connection, in which a larger answer fails with Bad_ResponseTooLarge. */
  public static EncodingContext forMessages(
      EncodingContext plain, Reader requests, IntSupplier maxAnswerBytes) {
    return wrap(
        plain,
        codec ->
            new Wrapped(
                plain,
                codec,
                requests,
                codec.getType() == ServiceFault.class ? null : maxAnswerBytes));
  }

  /** The number of bytes that something takes on the wire. */
  public static int size(EncodingContext context, Consumer<OpcUaBinaryEncoder> content) {
    ByteBuf bytes = BufferUtil.pooledBuffer();
    try {
      content.accept(new OpcUaBinaryEncoder(context).setBuffer(bytes));
      return bytes.readableBytes();
    } finally {
      bytes.release();
    }
  }

  public static int size(EncodingContext context, UaStructuredType structure) {
    return size(context, encoder -> encoder.encodeStruct(null, structure, structure.getTypeId()));
  }

  private static EncodingContext wrap(EncodingContext plain, UnaryOperator<DataTypeCodec> wrapper) {
    return new Context(
        plain, new Types(plain.getDataTypeManager(), wrapper), plain.getEncodingLimits());
  }

  /**
   * A codec that decodes with the gateway's reader and encodes within {@code maxBytes}. Nested
   * structures use the plain context, so they are not wrapped again.
   */
  private record Wrapped(
      EncodingContext plain, DataTypeCodec codec, Reader reader, @Nullable IntSupplier maxBytes)
      implements DataTypeCodec {
    @Override
    public Class<?> getType() {
      return codec.getType();
    }

    @Override
    public UaStructuredType decode(EncodingContext context, UaDecoder decoder) {
      return reader.read(codec, (ByteBuf) INPUT.get((OpcUaBinaryDecoder) decoder));
    }

    @Override
    public void encode(EncodingContext context, UaEncoder encoder, UaStructuredType value) {
      ByteBuf output = (ByteBuf) OUTPUT.get((OpcUaBinaryEncoder) encoder);
      if (maxBytes == null) {
        codec.encode(plain, new OpcUaBinaryEncoder(plain).setBuffer(output), value);
        return;
      }
      ByteBuf bounded =
          output.alloc().buffer(0, Math.max(0, maxBytes.getAsInt() - output.readableBytes()));
      try {
        codec.encode(plain, new OpcUaBinaryEncoder(plain).setBuffer(bounded), value);
        output.writeBytes(bounded);
      } catch (IndexOutOfBoundsException full) {
        // Milo takes the status for its answer only from a UaException among the causes.
        throw new UaSerializationException(
            StatusCodes.Bad_ResponseTooLarge,
            new UaException(StatusCodes.Bad_ResponseTooLarge, full));
      } finally {
        bounded.release();
      }
    }
  }

  private record Types(DataTypeManager plain, UnaryOperator<DataTypeCodec> wrapper)
      implements DataTypeManager {
    @Override
    public @Nullable DataTypeCodec getCodec(NodeId id) {
      DataTypeCodec codec = plain.getCodec(id);
      return codec == null ? null : wrapper.apply(codec);
    }

    @Override
    public void registerType(
        NodeId type,
        DataTypeCodec codec,
        @Nullable NodeId binary,
        @Nullable NodeId xml,
        @Nullable NodeId json) {
      plain.registerType(type, codec, binary, xml, json);
    }

    @Override
    public @Nullable NodeId getBinaryEncodingId(NodeId type) {
      return plain.getBinaryEncodingId(type);
    }

    @Override
    public @Nullable NodeId getXmlEncodingId(NodeId type) {
      return plain.getXmlEncodingId(type);
    }

    @Override
    public @Nullable NodeId getJsonEncodingId(NodeId type) {
      return plain.getJsonEncodingId(type);
    }

    @Override
    public @Nullable DataTypeDictionary getTypeDictionary(String namespaceUri) {
      return plain.getTypeDictionary(namespaceUri);
    }

    @Override
    public void registerTypeDictionary(DataTypeDictionary dictionary) {
      plain.registerTypeDictionary(dictionary);
    }
  }
}
