package flnet.gateway.core.wire;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.ToIntFunction;

/** A node's log, as a log read returns it: 512 bytes, little-endian. Immutable. */
public final class NodeLog {
  private static final int SIZE_BYTES = 512;
  private static final int MEMBERS_AT = 336;
  private static final int MEMBERS_BYTES = 32;
  private static final LogCounter[] COUNTERS = LogCounter.values();

  private final ByteBuffer bytes;

  private NodeLog(byte[] bytes) {
    this.bytes = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** A log with these counts, and a bit for each member's node number. */
  public static NodeLog of(ToIntFunction<LogCounter> counts, BitSet members) {
    NodeLog log = new NodeLog(new byte[SIZE_BYTES]);
    for (LogCounter counter : COUNTERS) {
      log.bytes.putInt(counter.offsetBytes(), counts.applyAsInt(counter));
    }
    log.bytes.put(MEMBERS_AT, Arrays.copyOf(members.toByteArray(), MEMBERS_BYTES));
    return log;
  }

  /** Empty if the payload is too short. */
  public static Optional<NodeLog> decode(byte[] payload) {
    return payload.length < SIZE_BYTES
        ? Optional.empty()
        : Optional.of(new NodeLog(Arrays.copyOf(payload, SIZE_BYTES)));
  }

  /** The count, 0 to 2^32 - 1; it wraps. */
  public long get(LogCounter counter) {
    return Integer.toUnsignedLong(bytes.getInt(counter.offsetBytes()));
  }

  /** The numbers of the nodes that this one sees in the ring. */
  public BitSet members() {
    return BitSet.valueOf(bytes.slice(MEMBERS_AT, MEMBERS_BYTES));
  }

  public byte[] encode() {
    return bytes.array().clone();
  }
}
