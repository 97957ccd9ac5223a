package flnet.gateway.enip.wire;

import flnet.gateway.core.Internal;
import java.math.BigDecimal;
import java.net.InetAddress;
import org.jspecify.annotations.Nullable;

/**
 * A request to open a connection. It has 36 bytes before its path, or 40 in its large form.
 *
 * @param producedId the id that the scanner proposes for what the adapter sends
 * @param multiplier the timeout is 4 shifted left by this, times the consumed interval
 * @param consumed the direction from the scanner (O to T)
 * @param produced the direction to the scanner (T to O)
 * @param transport bit 7 is set for a server, bits 6-4 are the trigger, and bits 3-0 the class
 */
@Internal
public record ForwardOpen(
    int producedId,
    Triad triad,
    int multiplier,
    Direction consumed,
    Direction produced,
    int transport,
    ConnectionPath path) {
  /** The tick and its count (1 byte each) and the two ids (4 each) come before the triad. */
  public static final int BYTES_BEFORE_TRIAD = 10;

  /** How one direction is sent, in the order of the codes. */
  public enum Type {
    NULL,
    MULTICAST,
    UNICAST,
    RESERVED
  }

  /**
   * One direction of a connection.
   *
   * @param intervalMicros the requested packet interval (RPI); 4 bytes with no sign
   * @param priority 0 to 3 for low, high, scheduled and urgent
   * @param sizeBytes up to 511, or 65535 in the large form
   */
  public record Direction(
      long intervalMicros,
      boolean redundantOwner,
      Type type,
      int priority,
      boolean variable,
      int sizeBytes) {
    /** Returns the interval for a message, such as {@code 12.5 ms}. */
    public String intervalText() {
      return BigDecimal.valueOf(intervalMicros, 3).stripTrailingZeros().toPlainString() + " ms";
    }

    private static Direction read(Cursor in, boolean large) {
      long intervalMicros = Integer.toUnsignedLong(in.u32());
      int low = in.u16();
      int flags = large ? in.u16() : low;
      return new Direction(
          intervalMicros,
          (flags & 0x8000) != 0,
          Type.values()[flags >> 13 & 3],
          flags >> 10 & 3,
          (flags & 0x0200) != 0,
          large ? low : low & 0x01FF);
    }
  }

  /** Throws a {@link RefusalException} if the request is malformed. */
  public static ForwardOpen read(Request request) {
    boolean large = request.service() == Request.LARGE_FORWARD_OPEN;
    Cursor in = request.cursor();
    in.skip(BYTES_BEFORE_TRIAD - Integer.BYTES);
    int producedId = in.u32();
    Triad triad = Triad.read(in);
    int multiplier = in.u8();
    in.skip(3);
    Direction consumed = Direction.read(in, large);
    Direction produced = Direction.read(in, large);
    int transport = in.u8();
    byte[] path = in.take(2 * in.u8());
    in.end();
    return new ForwardOpen(
        producedId, triad, multiplier, consumed, produced, transport, ConnectionPath.read(path));
  }

  public boolean isServer() {
    return (transport & 0x80) != 0;
  }

  /** Returns 0 for cyclic, 1 for change of state, or 2 for application. */
  public int trigger() {
    return transport >> 4 & 7;
  }

  public int transportClass() {
    return transport & 0x0F;
  }

  /** Returns the reply that grants the intervals as they were asked for. */
  public Reply granted(int consumedId, int grantedProducedId, @Nullable InetAddress group) {
    Bytes data =
        triad
            .addTo(new Bytes().u32(consumedId).u32(grantedProducedId))
            .u32((int) consumed.intervalMicros())
            .u32((int) produced.intervalMicros())
            .u16(0);
    return new Reply(Status.SUCCESS, Bytes.NONE, data.toArray(), group);
  }
}
