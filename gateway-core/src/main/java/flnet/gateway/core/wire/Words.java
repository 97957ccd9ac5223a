package flnet.gateway.core.wire;

import flnet.gateway.core.Internal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Converts 16-bit words to and from the data part of a frame, which has the low byte first. */
@Internal
public final class Words {
  private Words() {}

  public static byte[] toBytes(short[] words) {
    ByteBuffer bytes = ByteBuffer.allocate(2 * words.length).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asShortBuffer().put(words);
    return bytes.array();
  }

  /** Returns the words that these bytes hold. An odd last byte is dropped. */
  public static short[] fromBytes(byte[] bytes) {
    short[] words = new short[bytes.length / 2];
    ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asShortBuffer().get(words);
    return words;
  }
}
