package flnet.gateway.enip.wire;

import flnet.gateway.core.Internal;
import java.util.ArrayList;
import java.util.List;

/**
 * One item of a packet. A list of them is a count (2 bytes), and then for each its type (2), length
 * (2) and body.
 */
@Internal
@SuppressWarnings("ArrayRecordComponent") // Items are never compared.
public record Item(int type, byte[] body) {
  public static final int NULL_ADDRESS = 0x0000;
  public static final int IDENTITY = 0x000C;
  public static final int CONNECTION_ID = 0x00A1;
  public static final int CONNECTED_DATA = 0x00B1;
  public static final int UNCONNECTED_DATA = 0x00B2;
  public static final int SERVICE = 0x0100;

  /** The socket address to which the adapter sends a connection's inputs. */
  public static final int PRODUCED_TO = 0x8001;

  static final int SEQUENCED_ID = 0x8002;

  public Item(int type, Bytes body) {
    this(type, body.toArray());
  }

  /** Reads a list that fills the rest of the bytes, or throws a {@link RefusalException}. */
  public static List<Item> readList(Cursor in) {
    List<Item> items = new ArrayList<>();
    for (int count = in.u16(); count > 0; count--) {
      items.add(new Item(in.u16(), in.take(in.u16())));
    }
    in.end();
    return items;
  }

  public static byte[] list(Item... items) {
    Bytes out = new Bytes().u16(items.length);
    for (Item item : items) {
      out.u16(item.type).u16(item.body.length).add(item.body);
    }
    return out.toArray();
  }

  boolean is(int wantedType, int sizeBytes) {
    return type == wantedType && body.length == sizeBytes;
  }

  Cursor cursor() {
    return new Cursor(body, Status.TOO_LITTLE_DATA);
  }
}
