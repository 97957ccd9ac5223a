package flnet.gateway.core.wire;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A node's settings and measurements, as it gives them in the response to a parameter read. They
 * take 28 little-endian words on the wire.
 *
 * @param identity the node's name, vendor and model
 * @param area1 the words that the node sends in area 1
 * @param area2 the words that the node sends in area 2
 * @param tokenWatchdogMillis the longest that the node may hold the token (TW), 1 to 255
 * @param minFrameIntervalMicros the gap between frames that the node asks for (MFT), 0 to 5000 in
 *     steps of 100
 * @param link the node's link status (LKS)
 * @param protocolType the protocol (P_TYPE), which is 0x80 for FL-net
 * @param status the state of the program behind the node (ULS)
 * @param allowableRefreshCycleMillis the longest round after which the node still sends a message
 *     (RCT)
 * @param refreshCycleMillis the last round of the token, as the node measured it (RMT)
 * @param maxRefreshCycleMillis the longest round that the node has measured
 * @param minRefreshCycleMillis the shortest round that the node has measured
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

  /**
   * Decodes a response's payload, or returns nothing if it has fewer than 56 bytes. The fields that
   * Ver.3 nodes append are ignored.
   */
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

  /** Returns the 56 bytes of a response's payload. A value above 65535 is sent as 65535. */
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
