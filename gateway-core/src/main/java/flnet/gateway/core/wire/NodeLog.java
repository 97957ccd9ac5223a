package flnet.gateway.core.wire;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.ToIntFunction;

/**
 * A node's counters and list of members, as a log read returns them. The log is immutable, and
 * takes 512 little-endian bytes on the wire.
 */
public final class NodeLog {
  private static final int SIZE_BYTES = 512;
  private static final int MEMBERS_AT = 336;
  private static final int MEMBERS_BYTES = 32;
  private static final LogCounter[] COUNTERS = LogCounter.values();

  private final ByteBuffer bytes;

  private NodeLog(byte[] bytes) {
    this.bytes = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Makes a log with these counts. Bit n of {@code members} is set if node n is in the ring. */
  public static NodeLog of(ToIntFunction<LogCounter> counts, BitSet members) {
    NodeLog log = new NodeLog(new byte[SIZE_BYTES]);
    for (LogCounter counter : COUNTERS) {
      log.bytes.putInt(counter.offsetBytes(), counts.applyAsInt(counter));
    }
    log.bytes.put(MEMBERS_AT, Arrays.copyOf(members.toByteArray(), MEMBERS_BYTES));
    return log;
  }

  /** Decodes a response's payload, or returns nothing if it has fewer than 512 bytes. */
  public static Optional<NodeLog> decode(byte[] payload) {
    return payload.length < SIZE_BYTES
        ? Optional.empty()
        : Optional.of(new NodeLog(Arrays.copyOf(payload, SIZE_BYTES)));
  }

  /** Returns a counter's value, 0 to 2^32 - 1. After the largest value it starts again at 0. */
  public long get(LogCounter counter) {
    return Integer.toUnsignedLong(bytes.getInt(counter.offsetBytes()));
  }

  /** Returns a new set of the numbers of the nodes that the log's owner sees in the ring. */
  public BitSet members() {
    return BitSet.valueOf(bytes.slice(MEMBERS_AT, MEMBERS_BYTES));
  }

  /** Returns a copy of the log's 512 bytes. */
  public byte[] encode() {
    return bytes.array().clone();
  }
}
