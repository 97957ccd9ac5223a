package flnet.gateway.enip.wire;

import flnet.gateway.core.Internal;
import flnet.gateway.enip.settings.Limits;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * The data of the two commands that carry a CIP message: an interface handle of 0 (4 bytes), an
 * unused timeout (2), and items.
 */
@Internal
@SuppressWarnings("ArrayRecordComponent") // Envelopes are never compared.
public final class Envelope {
  private static final int SOCKET_ADDRESS_BYTES = 16;

  private Envelope() {}

  /**
   * The data of SendRRData.
   *
   * @param port the UDP port at which the scanner wants a connection's unicast inputs
   */
  public record Unconnected(byte[] message, int port) {
    /** Throws a {@link RefusalException} if the data is malformed. */
    public static Unconnected read(byte[] data) {
      List<Item> items = items(data, Item.NULL_ADDRESS, 0, Item.UNCONNECTED_DATA);
      int port = 0;
      for (Item item : items) {
        // The item's address is ignored (4.5/6.1), so nobody can aim the inputs at a third machine.
        if (item.is(Item.PRODUCED_TO, SOCKET_ADDRESS_BYTES)) {
          port = ByteBuffer.wrap(item.body()).getChar(2);
        }
      }
      return new Unconnected(items.get(1).body(), port == 0 ? Limits.IO_PORT : port);
    }

    public byte[] answer(Reply reply) {
      Item address = new Item(Item.NULL_ADDRESS, Bytes.NONE);
      Item data = new Item(Item.UNCONNECTED_DATA, reply.to(message));
      InetAddress group = reply.group();
      return group == null
          ? around(address, data)
          : around(
              address,
              data,
              new Item(Item.PRODUCED_TO, new Bytes().socketAddress(group, Limits.IO_PORT)));
    }
  }

  /**
   * The data of SendUnitData.
   *
   * @param count the message's 16-bit sequence count, which its reply echoes
   */
  public record Connected(int connectionId, int count, byte[] message) {
    /** Throws a {@link RefusalException} if the data is malformed. */
    public static Connected read(byte[] data) {
      List<Item> items = items(data, Item.CONNECTION_ID, Integer.BYTES, Item.CONNECTED_DATA);
      Cursor in = items.get(1).cursor();
      return new Connected(items.get(0).cursor().u32(), in.u16(), in.rest());
    }

    public byte[] toBytes() {
      return around(
          new Item(Item.CONNECTION_ID, new Bytes().u32(connectionId)),
          new Item(Item.CONNECTED_DATA, new Bytes().u16(count).add(message)));
    }
  }

  private static List<Item> items(byte[] data, int addressType, int addressBytes, int dataType) {
    Cursor in = new Cursor(data, Status.TOO_LITTLE_DATA);
    int interfaceHandle = in.u32();
    in.skip(2);
    List<Item> items = Item.readList(in);
    if (interfaceHandle != 0
        || items.size() < 2
        || !items.get(0).is(addressType, addressBytes)
        || items.get(1).type() != dataType) {
      throw new RefusalException(Status.BAD_PARAMETER);
    }
    return items;
  }

  private static byte[] around(Item... items) {
    return new Bytes().u32(0).u16(0).add(Item.list(items)).toArray();
  }
}
