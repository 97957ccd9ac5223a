package flnet.gateway.dist;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;

/**
 * A made-up station on an Ethernet, whose frames tcpreplay sends. Addresses and frames are
 * hexadecimal.
 */
public record Station(String mac, String address) {
  public static final String EVERYONE = "ffffffffffff";
  private static final HexFormat HEX = HexFormat.of();

  /** A frame, and when it is sent. */
  public record Timed(long atMicros, String frame) {}

  /** Writes a capture file of frames, which are in the order of their times. */
  public static Path write(Path file, List<Timed> frames) throws IOException {
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
      out.write(HEX.parseHex("a1b2c3d40002000400000000000000000000ffff00000001"));
      for (Timed each : frames) {
        byte[] frame = HEX.parseHex(each.frame());
        out.write(
            ByteBuffer.allocate(16)
                .putInt((int) (each.atMicros() / 1_000_000))
                .putInt((int) (each.atMicros() % 1_000_000))
                .putInt(frame.length)
                .putInt(frame.length)
                .array());
        out.write(frame);
      }
    }
    return file;
  }

  public String arpRequest(String wanted) {
    return EVERYONE + mac + "08060001080006040001" + mac + address + "000000000000" + wanted;
  }

  public String ping(Station to, String data) {
    return ip(to, 1, checksummed("0800", data));
  }

  public String udp(int ownPort, Station to, int port, String data) {
    return ip(to, 17, "%04x%04x%04x0000".formatted(ownPort, port, 8 + data.length() / 2) + data);
  }

  private String ip(Station to, int protocol, String payload) {
    String start = "4500%04x0000400040%02x".formatted(20 + payload.length() / 2, protocol);
    return to.mac + mac + "0800" + checksummed(start, address + to.address) + payload;
  }

  /** Both parts, with their Internet checksum between them. */
  private static String checksummed(String before, String after) {
    int sum = ByteBuffer.wrap(HEX.parseHex(before + after)).asCharBuffer().chars().sum();
    return before + "%04x".formatted(0xffff - sum % 0xffff) + after;
  }
}
