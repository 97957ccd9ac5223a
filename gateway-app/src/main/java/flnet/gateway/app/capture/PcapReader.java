package flnet.gateway.app.capture;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Reads pcap: a 24-byte file header, then each packet after a 16-byte header of its own. */
final class PcapReader implements PacketReader {
  private static final int MICROSECONDS = 0xA1B2C3D4;
  private static final int NANOSECONDS = 0xA1B23C4D;

  private final CaptureInput input;
  private final ByteOrder order;
  private final long nanosPerTick;
  private final int linkType;

  /** {@code magic} is the file's first four bytes, big-endian. They have not been consumed. */
  PcapReader(CaptureInput input, int magic) throws IOException {
    if (!isMagic(magic) && !isMagic(Integer.reverseBytes(magic))) {
      throw CaptureException.notACapture();
    }
    this.input = input;
    order = isMagic(magic) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    ByteBuffer header = input.read(24, order);
    nanosPerTick = header.getInt(0) == NANOSECONDS ? 1 : 1000;
    // The link type is the lower 16 bits. The upper ones say whether frames end in a checksum.
    linkType = header.getInt(20) & 0xFFFF;
  }

  @Override
  public @Nullable Packet next() throws IOException {
    if (input.atEnd()) {
      return null;
    }
    ByteBuffer header = input.read(16, order);
    Instant time =
        Instant.ofEpochSecond(
            Integer.toUnsignedLong(header.getInt(0)), header.getInt(4) * nanosPerTick);
    return new Packet(time, linkType, input.read(header.getInt(8), ByteOrder.BIG_ENDIAN), false);
  }

  private static boolean isMagic(int number) {
    return number == MICROSECONDS || number == NANOSECONDS;
  }
}
