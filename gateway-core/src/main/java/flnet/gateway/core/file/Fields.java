package flnet.gateway.core.file;

import flnet.gateway.core.Internal;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;

/**
 * Writes and reads the fields of stored records that follow their length in bytes, which has 32
 * bits.
 */
@Internal
public final class Fields {
  private Fields() {}

  public static void write(DataOutput out, byte[] field) throws IOException {
    out.writeInt(field.length);
    out.write(field);
  }

  /** Writes text in UTF-8. */
  public static void write(DataOutput out, String text) throws IOException {
    write(out, text.getBytes(StandardCharsets.UTF_8));
  }

  /** Reads a field, or throws {@link BufferUnderflowException} if it is cut short. */
  public static byte[] bytes(ByteBuffer in) {
    int size = in.getInt();
    if (size < 0 || size > in.remaining()) {
      throw new BufferUnderflowException();
    }
    byte[] field = new byte[size];
    in.get(field);
    return field;
  }

  public static String text(ByteBuffer in) throws DamagedException {
    try {
      return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes(in))).toString();
    } catch (CharacterCodingException e) {
      throw new DamagedException("a record has text that is not UTF-8");
    }
  }
}
