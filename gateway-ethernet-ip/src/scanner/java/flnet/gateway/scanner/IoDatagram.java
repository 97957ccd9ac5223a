package flnet.gateway.scanner;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;

/**
 * A class 1 packet.
 *
 * @param data what follows the 16-bit count: an input, a run header and an output, or nothing
 */
public record IoDatagram(int connectionId, int sequence, int count, String data) {
  /** The UDP port of class 1 data. */
  public static final int PORT = 2222;

  /** Throws if the datagram is malformed. */
  public static IoDatagram parse(byte[] datagram) {
    List<PacketItem> items =
        PacketItem.parseList(ByteBuffer.wrap(datagram).order(ByteOrder.LITTLE_ENDIAN));
    Hex.require(
        items.size() == 2
            && items.get(0).type() == 0x8002
            && Hex.size(items.get(0).body()) == 8
            && items.get(1).type() == 0x00B1,
        "a class 1 packet",
        items.toString());
    ByteBuffer in = Hex.buffer(items.get(0).body() + items.get(1).body());
    return new IoDatagram(in.getInt(), in.getInt(), in.getChar(), Hex.take(in, in.remaining()));
  }

  public byte[] toBytes() {
    return Hex.bytes(
        PacketItem.list(
            List.of(
                new PacketItem(0x8002, Hex.u32(connectionId) + Hex.u32(sequence)),
                new PacketItem(0x00B1, Hex.u16(count) + data))));
  }

  /**
   * Returns a word of the data. In an input, word 0 is the status, word 1 counts rounds, and the
   * window follows.
   */
  public int word(int index) {
    return Hex.buffer(data).getChar(2 * index);
  }
}
