package flnet.gateway.app.capture;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import java.util.Set;

/** The link headers that can come before an IPv4 packet, by their LINKTYPE numbers. */
enum LinkLayer {
  ETHERNET(1, 14, 12),
  LINUX_COOKED(113, 16, 14),
  LINUX_COOKED_V2(276, 20, 0),
  /** The loopback of Windows and macOS. */
  LOOPBACK(0, 4, -1),
  RAW_IP(101, 0, -1);

  private static final int IPV4 = 0x0800;
  private static final Set<Integer> VLAN_TAGS = Set.of(0x8100, 0x88A8, 0x9100);

  private final int linkType;
  private final int headerBytes;

  /** Where the header has an EtherType, or -1 if it has none. */
  private final int etherTypeAt;

  LinkLayer(int linkType, int headerBytes, int etherTypeAt) {
    this.linkType = linkType;
    this.headerBytes = headerBytes;
    this.etherTypeAt = etherTypeAt;
  }

  static Optional<LinkLayer> of(int linkType) {
    return Arrays.stream(values()).filter(layer -> layer.linkType == linkType).findFirst();
  }

  /** What follows the header and any VLAN tags, unless they say that it is not IPv4. */
  Optional<ByteBuffer> payload(ByteBuffer packet) {
    if (packet.limit() < headerBytes) {
      return Optional.empty();
    }
    int at = headerBytes;
    int etherType = etherTypeAt < 0 ? IPV4 : packet.getChar(etherTypeAt);
    while (VLAN_TAGS.contains(etherType) && at + 4 <= packet.limit()) {
      etherType = packet.getChar(at + 2);
      at += 4;
    }
    return etherType == IPV4
        ? Optional.of(packet.slice(at, packet.limit() - at))
        : Optional.empty();
  }
}
