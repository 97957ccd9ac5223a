package flnet.gateway.app.capture;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The packets of a capture, in the order of the file. */
sealed interface PacketReader permits PcapReader, PcapngReader {
  /** The next packet, or null after the last. */
  @Nullable Packet next() throws IOException;

  /**
   * Opens a capture. Its first bytes tell whether it is pcap or pcapng, and whether it is gzipped.
   */
  static PacketReader open(InputStream stream) throws IOException {
    CaptureInput input = new CaptureInput(new BufferedInputStream(stream, 1 << 16));
    if (Arrays.equals(input.peek(3), new byte[] {0x1F, (byte) 0x8B, 8})) {
      input = input.unpacked();
    }
    byte[] magic = input.peek(4);
    if (magic.length < 4) {
      throw CaptureException.notACapture();
    }
    int number = ByteBuffer.wrap(magic).getInt();
    return number == PcapngReader.SECTION ? new PcapngReader(input) : new PcapReader(input, number);
  }

  /** The file's own comment, as far as it has been read; empty if it has none. */
  default String comment() {
    return "";
  }
}
