package flnet.gateway.core.wire;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The response to a parameter read: 28 little-endian words.
 *
 * @param minFrameIntervalMicros MFT, in steps of 100
 * @param allowableRefreshCycleMillis RCT
 * @param refreshCycleMillis the measured round, RMT
 */
public record NetworkParameters(
    NodeIdentity identity,
    WordRange area1,
    WordRange area2,
    int tokenWatchdogMillis,
    int minFrameIntervalMicros,
    LinkStatus link,
    int protocolType,
    UpperLayerStatus status,
    int allowableRefreshCycleMillis,
    int refreshCycleMillis,
    int maxRefreshCycleMillis,
    int minRefreshCycleMillis) {
  private static final int SIZE_BYTES = 56;

  /** Empty if the payload is too short. Ver.3 nodes append fields, which are ignored. */
  public static Optional<NetworkParameters> decode(byte[] payload) {
    if (payload.length < SIZE_BYTES) {
      return Optional.empty();
    }
    ByteBuffer in = ByteBuffer.wrap(payload).order(ByteOrder.LITTLE_ENDIAN);
    return Optional.of(
        new NetworkParameters(
            NodeIdentity.read(in),
            new WordRange(in.getChar(), in.getChar()),
            new WordRange(in.getChar(), in.getChar()),
            in.getChar(),
            in.getChar() * 100,
            new LinkStatus(in.getChar()),
            in.getChar(),
            new UpperLayerStatus(in.getChar()),
            in.getChar(),
            in.getChar(),
            in.getChar(),
            in.getChar()));
  }

  public byte[] encode() {
    ByteBuffer out = ByteBuffer.allocate(SIZE_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    identity.write(out);
    IntStream.of(
            area1.start(),
            area1.size(),
            area2.start(),
            area2.size(),
            tokenWatchdogMillis,
            minFrameIntervalMicros / 100,
            link.bits(),
            protocolType,
            status.bits(),
            allowableRefreshCycleMillis,
            refreshCycleMillis,
            maxRefreshCycleMillis,
            minRefreshCycleMillis)
        .forEach(word -> out.putShort((short) Math.min(word, 0xFFFF)));
    return out.array();
  }
}
