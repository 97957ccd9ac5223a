package flnet.gateway.dist;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Background traffic from a station that is no node, as a capture file for tcpreplay. Of each six
 * packets, one is an ARP request, one a ping, and one goes to each FL-net port.
 */
final class Noise {
  static final String ADDRESS = "192.168.250.99";
  private static final Station OWN = new Station("020000000063", "c0a8fa63");
  private static final Station GATEWAY =
      new Station(OnCable.GATEWAY_MAC.replace(":", ""), "c0a8fa0a");
  private static final Station RING = new Station(Station.EVERYONE, "c0a8faff");

  private final Random random = new Random(1);

  private Noise() {}

  static Path write(Path file, int packets) throws IOException {
    Noise noise = new Noise();
    return Station.write(
        file,
        IntStream.range(0, packets).mapToObj(i -> new Station.Timed(0, noise.packet(i))).toList());
  }

  private String packet(int index) {
    return switch (index % 6) {
      case 0 -> OWN.arpRequest(GATEWAY.address());
      case 1 -> OWN.ping(GATEWAY, randomHex(60));
      default -> rubbish(55000 + index % 6 - 2);
    };
  }

  /** Half of it begins as a frame does, and a quarter is addressed to the gateway alone. */
  private String rubbish(int port) {
    String data = (random.nextBoolean() ? "4641434e" : "") + randomHex(random.nextInt(1200));
    return OWN.udp(55003, random.nextInt(4) == 0 ? GATEWAY : RING, port, data);
  }

  private String randomHex(int bytes) {
    byte[] data = new byte[bytes];
    random.nextBytes(data);
    return HexFormat.of().formatHex(data);
  }
}
