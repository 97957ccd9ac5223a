package flnet.gateway.scanner;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/**
 * An encapsulation packet: a header of 24 bytes, and data.
 *
 * @param context 8 bytes that the reply echoes
 */
public record Encapsulation(
    int command, int handle, int status, long context, int options, String data) {
  /** The TCP and UDP port of encapsulation. */
  public static final int PORT = 44818;

  public static final int HEADER_BYTES = 24;

  public static Encapsulation request(int command, int handle, String data) {
    return new Encapsulation(command, handle, 0, 0, 0, Hex.join(data));
  }

  public static Encapsulation listIdentity() {
    return request(0x63, 0, "");
  }

  public static Encapsulation registerSession() {
    return request(0x65, 0, "01 00 00 00");
  }

  public static Encapsulation unregisterSession(int handle) {
    return request(0x66, handle, "");
  }

  /** Returns SendRRData, which carries an unconnected message and perhaps socket addresses. */
  public static Encapsulation sendRrData(int handle, String message, PacketItem... more) {
    List<PacketItem> items =
        new ArrayList<>(List.of(new PacketItem(0x0000, ""), new PacketItem(0x00B2, message)));
    items.addAll(List.of(more));
    return request(0x6F, handle, "00 00 00 00 0A 00" + PacketItem.list(items));
  }

  /** Returns SendUnitData, which carries a message on a class 3 connection. */
  public static Encapsulation sendUnitData(
      int handle, int connectionId, int count, String message) {
    return request(
        0x70,
        handle,
        "00 00 00 00 00 00"
            + PacketItem.list(
                List.of(
                    new PacketItem(0x00A1, Hex.u32(connectionId)),
                    new PacketItem(0x00B1, Hex.u16(count) + message))));
  }

  /** Reads one whole packet, and throws if its length is wrong. */
  public static Encapsulation parse(byte[] packet) {
    ByteBuffer in = ByteBuffer.wrap(packet).order(ByteOrder.LITTLE_ENDIAN);
    int command = in.getChar();
    Hex.require(in.getChar() == packet.length - HEADER_BYTES, "one packet", Hex.of(packet));
    return new Encapsulation(
        command, in.getInt(), in.getInt(), in.getLong(), in.getInt(), Hex.take(in, in.remaining()));
  }

  public Encapsulation withContext(long newContext) {
    return new Encapsulation(command, handle, status, newContext, options, data);
  }

  public byte[] toBytes() {
    return Hex.bytes(
        Hex.words(command, Hex.size(data))
            + Hex.u32(handle)
            + Hex.u32(status)
            + Hex.u32((int) context)
            + Hex.u32((int) (context >> 32))
            + Hex.u32(options)
            + data);
  }

  /** Returns the items of SendRRData, SendUnitData or the reply to a List command. */
  public List<PacketItem> items() {
    ByteBuffer in = Hex.buffer(data);
    return PacketItem.parseList(in.position(command == 0x6F || command == 0x70 ? 6 : 0));
  }

  /**
   * Returns the CIP reply in the answer to SendRRData or SendUnitData, and throws if there is none.
   */
  public CipReply reply() {
    Hex.require(status == 0, "a success", toString());
    List<PacketItem> items = items();
    boolean connected = command == 0x70;
    Hex.require(
        items.get(0).type() == (connected ? 0x00A1 : 0)
            && items.get(1).type() == (connected ? 0x00B1 : 0x00B2),
        "a message",
        data);
    return CipReply.parse(Hex.buffer(items.get(1).body()).position(connected ? 2 : 0));
  }
}
