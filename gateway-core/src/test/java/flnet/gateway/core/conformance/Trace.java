package flnet.gateway.core.conformance;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** The frames on the wire since {@link Bench#record}. */
final class Trace {
  private final List<Packet> packets = new ArrayList<>();

  void add(Packet packet) {
    packets.add(packet);
  }

  List<Packet> all(Predicate<Packet> filter) {
    return packets.stream().filter(filter).toList();
  }

  /** The subject's frames. */
  List<Packet> sent() {
    return all(packet -> packet.fromSubject);
  }

  List<Packet> sent(int code) {
    return all(Packet.sent(code));
  }

  /** The subject's messages. */
  List<Packet> messages() {
    return all(packet -> packet.fromSubject && packet.port == Packet.MESSAGE_PORT);
  }

  /** The subject's ACKs. */
  List<Packet.Acknowledgement> acks() {
    return sent().stream().flatMap(packet -> packet.acks().stream()).toList();
  }

  /** Everyone's tokens. */
  List<Packet> tokens() {
    return all(Packet::isToken);
  }
}
