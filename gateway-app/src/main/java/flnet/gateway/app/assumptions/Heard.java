package flnet.gateway.app.assumptions;

import flnet.gateway.core.Internal;
import flnet.gateway.core.wire.Frame;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;

/**
 * A frame with a whole header, on the port that it belongs on.
 *
 * @param number the packet's number in a capture, or the frame's in a scan, counted from 1
 * @param bytes the frame, from position to limit; the buffer is not copied and must not change
 * @param broadcast false if it was sent to one IP address
 */
@Internal
public record Heard(long number, Instant time, ByteBuffer bytes, boolean broadcast) {
  public Frame frame() {
    return new Frame().wrap(bytes);
  }

  /** The frame's bytes in hexadecimal. */
  public String hex() {
    byte[] all = new byte[bytes.remaining()];
    bytes.get(bytes.position(), all);
    return HexFormat.of().formatHex(all);
  }

  int sender() {
    return frame().sender();
  }

  double millisSince(Heard earlier) {
    Duration gap = Duration.between(earlier.time, time);
    return gap.getSeconds() * 1e3 + gap.getNano() / 1e6;
  }
}
