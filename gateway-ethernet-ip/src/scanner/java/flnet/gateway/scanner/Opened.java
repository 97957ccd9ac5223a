package flnet.gateway.scanner;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Optional;

/**
 * A connection that the adapter has granted.
 *
 * @param group where a multicast input is sent
 */
public record Opened(
    OpenRequest request,
    int toAdapterId,
    int toScannerId,
    int toAdapterMicros,
    int toScannerMicros,
    Optional<InetSocketAddress> group) {
  /** Reads the answer to a Forward_Open, and throws if it is a refusal or is malformed. */
  public static Opened parse(OpenRequest request, Encapsulation answer) {
    String data = answer.reply().value();
    Hex.require(
        data.matches("(.. ){8}" + request.triad() + "( ..){8} 00 00"),
        "the grant of this connection",
        data);
    ByteBuffer in = Hex.buffer(data);
    return new Opened(
        request,
        in.getInt(0),
        in.getInt(4),
        in.getInt(16),
        in.getInt(20),
        answer.items().stream()
            .filter(item -> item.type() == PacketItem.TO_SCANNER)
            .findFirst()
            .map(PacketItem::toSocketAddress));
  }

  /** Returns an owner's packet in run. Its count is the low half of its sequence number. */
  public IoDatagram run(int sequence, String output) {
    return packet(sequence, "01 00 00 00" + output);
  }

  public IoDatagram idle(int sequence, String output) {
    return packet(sequence, "00 00 00 00" + output);
  }

  public IoDatagram heartbeat(int sequence) {
    return packet(sequence, "");
  }

  private IoDatagram packet(int sequence, String data) {
    return new IoDatagram(toAdapterId, sequence, sequence & 0xFFFF, Hex.join(data));
  }
}
