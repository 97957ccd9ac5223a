package flnet.gateway.app.capture;

import flnet.gateway.core.wire.Frame;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A UDP datagram over IPv4.
 *
 * @param payload as much of the payload as was captured
 * @param sizeBytes the size of the whole payload on the wire
 */
record Datagram(
    int source, int sourcePort, int destination, int port, ByteBuffer payload, int sizeBytes) {
  private static final int UDP = 17;
  private static final int UDP_HEADER_BYTES = 8;

  /**
   * Parses an IPv4 packet, or returns empty if it has no UDP header. Checksums are not checked,
   * since a capture on the sender is taken before they are filled in.
   */
  static Optional<Datagram> read(ByteBuffer ip) {
    if (ip.limit() < 20 || (ip.get(0) & 0xF0) != 0x40 || ip.get(9) != UDP) {
      return Optional.empty();
    }
    int udp = 4 * (ip.get(0) & 0x0F);
    int start = udp + UDP_HEADER_BYTES;
    boolean laterFragment = (ip.getChar(6) & 0x1FFF) != 0;
    if (udp < 20 || laterFragment || ip.limit() < start || ip.getChar(udp + 4) < UDP_HEADER_BYTES) {
      return Optional.empty();
    }
    int size = ip.getChar(udp + 4) - UDP_HEADER_BYTES;
    ByteBuffer payload = ip.slice(start, Math.min(size, ip.limit() - start));
    return Optional.of(
        new Datagram(
            ip.getInt(12), ip.getChar(udp), ip.getInt(16), ip.getChar(udp + 2), payload, size));
  }

  static String dotted(int address) {
    return (address >>> 24)
        + "."
        + (address >>> 16 & 0xFF)
        + "."
        + (address >>> 8 & 0xFF)
        + "."
        + (address & 0xFF);
  }

  /**
   * Splits a batch of frames into the datagrams that went on the wire. A gateway hands the kernel a
   * turn's frames as one batch, and a capture on its host may show that batch uncut. Each part but
   * the last is as long as the first. Any other datagram is returned as it is.
   */
  List<Datagram> onTheWire() {
    Frame first = new Frame().wrap(payload);
    int step = first.hasHeader() ? first.declaredBytes() : 0;
    if (step < Frame.HEADER_BYTES
        || step >= payload.limit()
        || !new Frame().wrap(payload.slice(step, payload.limit() - step)).hasHeader()) {
      return List.of(this);
    }
    List<Datagram> parts = new ArrayList<>();
    for (int at = 0; at < payload.limit(); at += step) {
      ByteBuffer part = payload.slice(at, Math.min(step, payload.limit() - at));
      parts.add(
          new Datagram(
              source, sourcePort, destination, port, part, Math.min(step, sizeBytes - at)));
    }
    return parts;
  }

  /** Whether the capture's snapshot length dropped some of it. */
  boolean isShortened() {
    return payload.limit() < sizeBytes;
  }
}
