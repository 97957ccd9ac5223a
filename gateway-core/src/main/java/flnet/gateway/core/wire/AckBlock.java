package flnet.gateway.core.wire;

import flnet.gateway.core.Internal;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * Encodes and decodes the block that carries the ACKs of one turn. Its form is assumed: a version
 * byte of 0, a count byte and two spare bytes, then 16 big-endian bytes for each entry.
 */
@Internal
public final class AckBlock {
  public static final int MAX_ENTRIES = 8;

  private static final int HEAD_BYTES = 4;
  private static final int ENTRY_BYTES = 16;
  static final int MAX_BYTES = HEAD_BYTES + MAX_ENTRIES * ENTRY_BYTES;

  private AckBlock() {}

  /** Encodes 1 to 8 ACKs as one block. */
  public static byte[] encode(List<Ack> acks, AckLayout.Order order) {
    ByteBuffer out = ByteBuffer.allocate(HEAD_BYTES + acks.size() * ENTRY_BYTES);
    out.put(1, (byte) acks.size());
    int at = HEAD_BYTES;
    for (Ack ack : acks) {
      out.putShort(at + order.codeAt, (short) ack.code())
          .put(at + order.statusAt, (byte) ack.status())
          .putInt(at + 4, Header.ADDRESS_PREFIX | ack.node())
          .putInt(at + 8, ack.sequenceVersion())
          .putInt(at + 12, ack.sequence());
      at += ENTRY_BYTES;
    }
    return out.array();
  }

  /** Decodes a block. The list is empty unless the bytes are exactly one well-formed block. */
  public static List<Ack> decode(byte[] bytes, int from, int sizeBytes, AckLayout.Order order) {
    int count = (sizeBytes - HEAD_BYTES) / ENTRY_BYTES;
    if (count < 1
        || count > MAX_ENTRIES
        || sizeBytes != HEAD_BYTES + count * ENTRY_BYTES
        || bytes[from] != 0
        || bytes[from + 1] != count) {
      return List.of();
    }
    ByteBuffer in = ByteBuffer.wrap(bytes);
    List<Ack> acks = new ArrayList<>(count);
    for (int at = from + HEAD_BYTES; at < from + sizeBytes; at += ENTRY_BYTES) {
      Ack ack =
          new Ack(
              in.getChar(at + order.codeAt),
              Byte.toUnsignedInt(in.get(at + order.statusAt)),
              Byte.toUnsignedInt(in.get(at + 7)),
              in.getInt(at + 8),
              in.getInt(at + 12));
      // Each of these checks makes it less likely that process data passes for an ACK block.
      if (ack.status() == 0 || ack.node() == 0 || !Port.MESSAGE.carries(ack.code())) {
        return List.of();
      }
      acks.add(ack);
    }
    return acks;
  }
}
