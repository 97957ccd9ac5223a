package flnet.gateway.enip.wire;

import flnet.gateway.core.Internal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * A class 1 datagram, which is a list of two items and has no header.
 *
 * @param sequence 4 bytes that rise with every packet
 * @param count 2 bytes that rise with new data
 * @param data an input's bytes; or an output's, after 4 bytes whose bit 0 is set in run; or a
 *     heartbeat's
 */
@Internal
@SuppressWarnings("ArrayRecordComponent") // Packets are never compared.
public record IoPacket(int connectionId, int sequence, int count, byte[] data) {
  /** The size of the count, which is part of a connection's size. */
  public static final int COUNT_BYTES = 2;

  public static final int RUN_HEADER_BYTES = 4;

  private static final int ADDRESS_BYTES = 8;

  /**
   * The bytes before the data: the number of items, two items' types and lengths, the address and
   * the count.
   */
  private static final int FRONT_BYTES = 2 + 4 + ADDRESS_BYTES + 4 + COUNT_BYTES;

  /** Returns null if the datagram is no such packet. */
  public static @Nullable IoPacket read(ByteBuffer datagram) {
    ByteBuffer in = datagram.order(ByteOrder.LITTLE_ENDIAN);
    if (in.remaining() < FRONT_BYTES
        || in.getChar() != 2
        || in.getChar() != Item.SEQUENCED_ID
        || in.getChar() != ADDRESS_BYTES) {
      return null;
    }
    int connectionId = in.getInt();
    int sequence = in.getInt();
    if (in.getChar() != Item.CONNECTED_DATA || in.getChar() != in.remaining()) {
      return null;
    }
    int count = in.getChar();
    byte[] data = new byte[in.remaining()];
    in.get(data);
    return new IoPacket(connectionId, sequence, count, data);
  }

  public byte[] toBytes() {
    return ByteBuffer.allocate(FRONT_BYTES + data.length)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putChar((char) 2)
        .putChar((char) Item.SEQUENCED_ID)
        .putChar((char) ADDRESS_BYTES)
        .putInt(connectionId)
        .putInt(sequence)
        .putChar((char) Item.CONNECTED_DATA)
        .putChar((char) (COUNT_BYTES + data.length))
        .putChar((char) count)
        .put(data)
        .array();
  }
}
