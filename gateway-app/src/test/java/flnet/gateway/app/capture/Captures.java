package flnet.gateway.app.capture;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Builds frames and capture files from the formats' own tables, with none of the product's code.
 */
final class Captures {
  static final int TOKEN = 65000;
  static final int CYCLIC = 65001;
  static final int REQUEST_TO_JOIN = 65002;
  static final int WORD_READ = 65005;
  static final int TRIGGER = 65012;
  static final String ETHERNET = "ffffffffffff0200000000010800";

  /** An IPv4 packet, and when it was captured. */
  record Timed(long micros, byte[] ip) {}

  private Captures() {}

  /** From a running node with no areas and a watchdog of 50 ms. */
  static ByteBuffer frame(int code, int from, int to, String dataInHex) {
    byte[] data = HexFormat.of().parseHex(dataInHex);
    int size = 64 + data.length;
    return ByteBuffer.allocate(size)
        .putInt(0, 0x4641434E)
        .putInt(4, size)
        .putInt(8, 0x10000 + from)
        .putInt(12, 0x10000 + to)
        .putInt(16, 7)
        .putShort(28, (short) 0x8000)
        .putShort(40, (short) code)
        .putShort(52, (short) 0x8200)
        .putShort(56, (short) 0x0101)
        .putShort(58, (short) size)
        .put(60, (byte) 0x60)
        .put(61, (byte) 50)
        .put(64, data);
  }

  static Timed at(double millis, int code, int from, int to) {
    return at(millis, frame(code, from, to, ""));
  }

  /** Broadcast from 127.0.250.n, to the port for its code. */
  static Timed at(double millis, ByteBuffer frame) {
    int code = frame.getChar(40);
    int port =
        code == TOKEN || code == CYCLIC
            ? 55000
            : code == TRIGGER || code == REQUEST_TO_JOIN ? 55002 : 55001;
    int size = frame.capacity();
    ByteBuffer ip =
        ByteBuffer.allocate(28 + size)
            .put(0, (byte) 0x45)
            .putShort(2, (short) (28 + size))
            .put(9, (byte) 17)
            .putInt(12, 0x7F00FA00 + (frame.get(11) & 0xFF))
            .putInt(16, 0x7FFFFFFF)
            .putShort(20, (short) 55003)
            .putShort(22, (short) port)
            .putShort(24, (short) (8 + size))
            .put(28, frame, 0, size);
    return new Timed(1_700_000_000_000_000L + Math.round(millis * 1000), ip.array());
  }

  static byte[] pcap(Timed... packets) {
    return pcap(ByteOrder.LITTLE_ENDIAN, false, 1, ETHERNET, List.of(packets));
  }

  static byte[] pcap(
      ByteOrder order, boolean nanos, int linkType, String linkHeader, List<Timed> packets) {
    byte[] link = HexFormat.of().parseHex(linkHeader);
    ByteBuffer file = ByteBuffer.allocate(1 << 14).order(order);
    file.putInt(nanos ? 0xA1B23C4D : 0xA1B2C3D4)
        .putShort((short) 2)
        .putShort((short) 4)
        .putLong(0)
        .putInt(65535)
        .putInt(linkType);
    for (Timed packet : packets) {
      int size = link.length + packet.ip().length;
      file.putInt((int) (packet.micros() / 1_000_000))
          .putInt((int) (packet.micros() % 1_000_000 * (nanos ? 1000 : 1)));
      file.putInt(size).putInt(size).put(link).put(packet.ip());
    }
    return Arrays.copyOf(file.array(), file.position());
  }

  /** One section, with an unused first interface and a block of an unknown type. */
  static byte[] pcapng(
      ByteOrder order, boolean nanos, int linkType, String linkHeader, List<Timed> packets) {
    byte[] link = HexFormat.of().parseHex(linkHeader);
    ByteBuffer file = ByteBuffer.allocate(1 << 14).order(order);
    block(
        file,
        0x0A0D0D0A,
        body -> body.putInt(0x1A2B3C4D).putShort((short) 1).putShort((short) 0).putLong(-1));
    block(file, 1, body -> body.putShort((short) 105).putShort((short) 0).putInt(0));
    block(
        file,
        1,
        body -> {
          body.putShort((short) linkType).putShort((short) 0).putInt(0);
          body.putShort((short) 2).putShort((short) 2).put(new byte[] {'l', 'o', 0, 0});
          if (nanos) {
            body.putShort((short) 9).putShort((short) 1).put(new byte[] {9, 0, 0, 0});
          }
        });
    block(file, 0xBAD, body -> body.putInt(1));
    for (Timed packet : packets) {
      long ticks = packet.micros() * (nanos ? 1000 : 1);
      int size = link.length + packet.ip().length;
      block(
          file,
          6,
          body ->
              body.putInt(1)
                  .putInt((int) (ticks >> 32))
                  .putInt((int) ticks)
                  .putInt(size)
                  .putInt(size)
                  .put(link)
                  .put(packet.ip()));
    }
    return Arrays.copyOf(file.array(), file.position());
  }

  /** What is printed, and then the complaint about the file if there is one. */
  static String decode(byte[] capture, Decoder.View view, Integer... nodes) {
    StringWriter out = new StringWriter();
    try {
      new Decoder(view, Set.of(nodes), new PrintWriter(out))
          .decode(new ByteArrayInputStream(capture));
    } catch (IOException e) {
      out.write("It " + e.getMessage());
    }
    return out.toString();
  }

  static String decode(byte[] capture) {
    return decode(capture, Decoder.View.LINE);
  }

  private static void block(ByteBuffer file, int type, Consumer<ByteBuffer> body) {
    int start = file.position();
    body.accept(file.putInt(type).putInt(0));
    file.position((file.position() + 3) / 4 * 4);
    int length = file.position() + 4 - start;
    file.putInt(length).putInt(start + 4, length);
  }
}
