package flnet.gateway.dist;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Random;

/**
 * Background traffic from a station that is no node, as a capture file for tcpreplay. Of each six
 * packets, one is an ARP request, one a ping, and one goes to each FL-net port.
 */
final class Noise {
  static final String ADDRESS = "192.168.250.99";

  private static final HexFormat HEX = HexFormat.of();
  private static final String EVERYONE = "ffffffffffff";
  private static final String OWN_MAC = "020000000063";
  private static final String GATEWAY_MAC = OnCable.GATEWAY_MAC.replace(":", "");
  private static final String OWN_IP = "c0a8fa63";
  private static final String GATEWAY_IP = "c0a8fa0a";
  private static final String BROADCAST_IP = "c0a8faff";

  private final Random random = new Random(1);

  private Noise() {}

  static Path write(Path file, int packets) throws IOException {
    Noise noise = new Noise();
    try (OutputStream out = Files.newOutputStream(file)) {
      out.write(HEX.parseHex("a1b2c3d40002000400000000000000000000ffff00000001"));
      for (int i = 0; i < packets; i++) {
        byte[] packet = HEX.parseHex(noise.packet(i));
        out.write(
            ByteBuffer.allocate(16).putLong(0).putInt(packet.length).putInt(packet.length).array());
        out.write(packet);
      }
    }
    return file;
  }

  private String packet(int index) {
    return switch (index % 6) {
      case 0 ->
          EVERYONE
              + OWN_MAC
              + "08060001080006040001"
              + OWN_MAC
              + OWN_IP
              + "000000000000"
              + GATEWAY_IP;
      case 1 -> ip(GATEWAY_MAC, GATEWAY_IP, 1, checksummed("0800", randomHex(60)));
      default -> rubbish(55000 + index % 6 - 2);
    };
  }

  /** Half of it begins as a frame does, and a quarter is addressed to the gateway alone. */
  private String rubbish(int port) {
    String data = (random.nextBoolean() ? "4641434e" : "") + randomHex(random.nextInt(1200));
    String udp = "%04x%04x%04x0000".formatted(55003, port, 8 + data.length() / 2) + data;
    return random.nextInt(4) == 0
        ? ip(GATEWAY_MAC, GATEWAY_IP, 17, udp)
        : ip(EVERYONE, BROADCAST_IP, 17, udp);
  }

  private static String ip(String mac, String address, int protocol, String payload) {
    String start = "4500%04x0000400040%02x".formatted(20 + payload.length() / 2, protocol);
    return mac + OWN_MAC + "0800" + checksummed(start, OWN_IP + address) + payload;
  }

  /** Both parts, with their Internet checksum between them. */
  private static String checksummed(String before, String after) {
    int sum = ByteBuffer.wrap(HEX.parseHex(before + after)).asCharBuffer().chars().sum();
    return before + "%04x".formatted(0xffff - sum % 0xffff) + after;
  }

  private String randomHex(int bytes) {
    byte[] data = new byte[bytes];
    random.nextBytes(data);
    return HEX.formatHex(data);
  }
}
