package flnet.gateway.core.conformance;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A datagram as the test equipment sees it. */
final class Packet {
  static final int CYCLIC_PORT = 55000;
  static final int MESSAGE_PORT = 55001;
  static final int JOIN_PORT = 55002;
  static final int COMMAND_PORT = 55004;

  static final int TOKEN = 65000;
  static final int CYCLIC = 65001;
  static final int PARTICIPATION_REQUEST = 65002;
  static final int TRIGGER = 65012;
  static final int SOLICITATION = 65017;

  /** JEM 1480 does not print the ACK block, so this flag and the layout below are assumed. */
  static final int ACK_FLAG = 0x0800_0000;

  /** An entry of an ACK block. */
  record Acknowledgement(int code, int status, int node, int version, int sequence) {
    static Acknowledgement of(Packet message, int status) {
      return new Acknowledgement(
          message.code(), status, message.from(), message.get(Field.V_SEQ), message.get(Field.SEQ));
    }

    byte[] asBlock() {
      return ByteBuffer.allocate(20)
          .putInt(0x0001_0000)
          .putShort((short) code)
          .putShort((short) status)
          .putInt(0x0001_0000 + node)
          .putInt(version)
          .putInt(sequence)
          .array();
    }
  }

  final int port;
  final byte[] bytes;
  final boolean fromSubject;

  /** When it went on the wire. */
  long atNanos;

  Packet(int port, byte[] bytes, boolean fromSubject) {
    this.port = port;
    this.bytes = bytes;
    this.fromSubject = fromSubject;
  }

  /** Matches the subject's frames with this TCD. */
  static Predicate<Packet> sent(int code) {
    return packet -> packet.fromSubject && packet.code() == code;
  }

  static Predicate<Packet> tokenTo(int node) {
    return packet -> packet.isToken() && packet.to() == node;
  }

  int get(Field field) {
    int value = 0;
    for (int i = 0; i < field.sizeBytes; i++) {
      value = (value << 8) | (bytes[field.offset + i] & 0xFF);
    }
    return value;
  }

  Packet set(Field field, int value) {
    for (int i = 0; i < field.sizeBytes; i++) {
      bytes[field.offset + i] = (byte) (value >> (8 * (field.sizeBytes - 1 - i)));
    }
    return this;
  }

  Packet copy() {
    return new Packet(port, bytes.clone(), fromSubject);
  }

  int code() {
    return get(Field.TCD);
  }

  int from() {
    return get(Field.SA) & 0xFF;
  }

  int to() {
    return get(Field.DA) & 0xFF;
  }

  boolean isToken() {
    return port == CYCLIC_PORT && code() == TOKEN;
  }

  /** C_AD1, C_SZ1, C_AD2 and C_SZ2. */
  List<Integer> areas() {
    return Stream.of(Field.C_AD1, Field.C_SZ1, Field.C_AD2, Field.C_SZ2).map(this::get).toList();
  }

  /** What follows the header and any ACK block. */
  byte[] data() {
    return Arrays.copyOfRange(bytes, ackCount() == 0 ? 64 : 68 + 16 * ackCount(), bytes.length);
  }

  List<Acknowledgement> acks() {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    return IntStream.range(0, ackCount())
        .map(i -> 68 + 16 * i)
        .mapToObj(
            at ->
                new Acknowledgement(
                    in.getChar(at),
                    in.get(at + 3),
                    in.get(at + 7) & 0xFF,
                    in.getInt(at + 8),
                    in.getInt(at + 12)))
        .toList();
  }

  double millisSince(Packet earlier) {
    return (atNanos - earlier.atNanos) / 1e6;
  }

  @Override
  public String toString() {
    return "TCD " + code() + " from " + from() + " to " + to() + " at " + atNanos / 1e6 + " ms";
  }

  private int ackCount() {
    return (get(Field.M_CTL) & ACK_FLAG) == 0 ? 0 : bytes[65];
  }
}
