package flnet.gateway.opcua.milo.connection;

import io.netty.buffer.ByteBuf;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * Counts the bytes of the messages that a client has begun and not ended, by following the headers
 * of their chunks. Milo collects the chunks of OpenSecureChannel apart from all others, so two
 * messages can be under way. One thread feeds it, and any may ask it.
 */
final class UnfinishedBytes {
  private static final int HEADER_BYTES = 8;

  /**
   * The current chunk's header: three letters for the message's type, one for the chunk's type, and
   * four bytes for the chunk's size.
   */
  private final ByteBuffer header =
      ByteBuffer.allocate(HEADER_BYTES).order(ByteOrder.LITTLE_ENDIAN);

  private final AtomicLongArray byMessage = new AtomicLongArray(2);
  private long leftInChunk;

  /** Takes the next bytes of the connection, without consuming them. */
  void read(ByteBuf bytes) {
    ByteBuf rest = bytes.duplicate();
    while (rest.isReadable()) {
      if (header.hasRemaining()) {
        header.put(rest.readByte());
        if (header.hasRemaining()) {
          continue;
        }
        leftInChunk = Math.max(0, Integer.toUnsignedLong(header.getInt(4)) - HEADER_BYTES);
      }
      int message = header.get(0) == 'O' ? 0 : 1;
      int taken = (int) Math.min(leftInChunk, rest.readableBytes());
      rest.skipBytes(taken);
      leftInChunk -= taken;
      byMessage.addAndGet(message, taken);
      if (leftInChunk == 0) {
        if (header.get(3) == 'F' || header.get(3) == 'A') {
          byMessage.set(message, 0);
        }
        header.clear();
      }
    }
  }

  long count() {
    return byMessage.get(0) + byMessage.get(1);
  }
}
