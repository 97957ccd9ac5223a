package flnet.gateway.scanner;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** One item of a packet. A list of them is a count, and then each one's type, length and body. */
public record PacketItem(int type, String body) {
  /** The type of the socket address to which the scanner sends (O to T). */
  public static final int TO_ADAPTER = 0x8000;

  /** The type of the socket address to which the adapter sends (T to O). */
  public static final int TO_SCANNER = 0x8001;

  public PacketItem {
    body = Hex.join(body);
  }

  /** Returns a socket address, which is big-endian. */
  public static PacketItem socketAddress(int type, InetAddress address, int port) {
    return new PacketItem(
        type,
        "00 02" + Hex.u8(port >> 8) + Hex.u8(port) + Hex.of(address.getAddress()) + Hex.zeros(8));
  }

  static String list(List<PacketItem> items) {
    return Hex.u16(items.size())
        + items.stream()
            .map(item -> Hex.words(item.type, Hex.size(item.body)) + item.body)
            .collect(Collectors.joining());
  }

  /** Reads a list, and throws unless it fills the rest of the buffer. */
  static List<PacketItem> parseList(ByteBuffer in) {
    List<PacketItem> items = new ArrayList<>();
    for (int count = in.getChar(); count > 0; count--) {
      items.add(new PacketItem(in.getChar(), Hex.take(in, in.getChar())));
    }
    Hex.require(!in.hasRemaining(), "the end of the items", items.toString());
    return items;
  }

  /** Reads the body as a socket address. */
  public InetSocketAddress toSocketAddress() {
    Hex.require(body.matches("00 02( ..){6}( 00){8}"), "a socket address", body);
    byte[] bytes = Hex.bytes(body);
    try {
      return new InetSocketAddress(
          InetAddress.getByAddress(Arrays.copyOfRange(bytes, 4, 8)),
          ByteBuffer.wrap(bytes).getChar(2));
    } catch (UnknownHostException e) {
      throw new IllegalStateException("Four bytes are an address", e);
    }
  }
}
