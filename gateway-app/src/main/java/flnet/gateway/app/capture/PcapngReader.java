package flnet.gateway.app.capture;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Reads pcapng. Each section of a file has its own byte order and its own list of interfaces. */
final class PcapngReader implements PacketReader {
  static final int SECTION = 0x0A0D0D0A;

  private static final int INTERFACE = 1;
  private static final int OLD_PACKET = 2;
  private static final int SIMPLE_PACKET = 3;
  private static final int PACKET = 6;
  private static final int BYTE_ORDER_MARK = 0x1A2B3C4D;
  private static final int COMMENT = 1;
  private static final int MAX_COMMENT_BYTES = 500;
  private static final int FLAGS = 2;
  private static final int OUTBOUND = 2;
  private static final int TIME_RESOLUTION = 9;
  private static final int TIME_OFFSET = 14;
  private static final int MAX_INTERFACES = 65_536;
  private static final BigInteger NANOS_PER_SECOND = BigInteger.TEN.pow(9);

  private record Interface(int linkType, BigInteger ticksPerSecond, long offsetSeconds) {
    /** Converts a packet's 64-bit timestamp. Its nanoseconds overflow a long in the year 2262. */
    Instant time(int high, int low) {
      BigInteger ticks = new BigInteger(1, ByteBuffer.allocate(8).putInt(high).putInt(low).array());
      long nanos = ticks.multiply(NANOS_PER_SECOND).divide(ticksPerSecond).longValue();
      return Instant.EPOCH.plusNanos(nanos + TimeUnit.SECONDS.toNanos(offsetSeconds));
    }
  }

  private final CaptureInput input;
  private final List<Interface> interfaces = new ArrayList<>();
  private ByteOrder order = ByteOrder.BIG_ENDIAN;
  private String comment = "";
  private Instant lastTime = Instant.EPOCH;

  PcapngReader(CaptureInput input) {
    this.input = input;
  }

  @Override
  public @Nullable Packet next() throws IOException {
    while (!input.atEnd()) {
      int type = input.read(4, order).getInt();
      if (type == SECTION) {
        startSection();
      }
      ByteBuffer body = body();
      if (type == SECTION) {
        takeComment(body);
      } else if (type == INTERFACE) {
        addInterface(body);
      } else if (type == PACKET || type == OLD_PACKET) {
        require(body.limit() >= 20, "a packet's block is too short");
        return packet(body, type == PACKET ? body.getInt(0) : body.getChar(0));
      } else if (type == SIMPLE_PACKET) {
        require(body.limit() >= 4, "a packet's block is too short");
        int size = (int) Math.min(Integer.toUnsignedLong(body.getInt(0)), body.limit() - 4);
        // A Simple Packet Block has no timestamp, so it gets that of the packet before it.
        return new Packet(lastTime, source(0).linkType(), body.slice(4, size), false);
      }
    }
    return null;
  }

  @Override
  public String comment() {
    return comment;
  }

  /**
   * Keeps the file's first comment, from the options that start at byte 16 of a section's header.
   * All but printable ASCII is replaced, since the text goes to a terminal.
   */
  private void takeComment(ByteBuffer body) {
    for (int at = 16; at + 4 <= body.limit(); at += 4 + (body.getChar(at + 2) + 3) / 4 * 4) {
      if (body.getChar(at) == COMMENT && comment.isEmpty()) {
        int size =
            Math.min(body.getChar(at + 2), Math.min(MAX_COMMENT_BYTES, body.limit() - at - 4));
        comment =
            StandardCharsets.UTF_8
                .decode(body.slice(at + 4, size))
                .toString()
                .replaceAll("[^ -~]", "?");
      }
    }
  }

  /**
   * Peeks at a new section's byte order mark. The block's length comes before that mark, and cannot
   * be read without it.
   */
  private void startSection() throws IOException {
    byte[] start = input.peek(8);
    if (start.length < 8) {
      throw CaptureException.cutOff();
    }
    int mark = ByteBuffer.wrap(start).getInt(4);
    require(
        mark == BYTE_ORDER_MARK || Integer.reverseBytes(mark) == BYTE_ORDER_MARK,
        "a section has no byte order");
    order = mark == BYTE_ORDER_MARK ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    interfaces.clear();
  }

  private ByteBuffer body() throws IOException {
    int length = input.read(4, order).getInt();
    ByteBuffer body = input.read(length - 12L, order);
    require(input.read(4, order).getInt() == length, "a block's two lengths differ");
    return body;
  }

  private void addInterface(ByteBuffer body) throws CaptureException {
    require(body.limit() >= 8, "an interface's block is too short");
    require(interfaces.size() < MAX_INTERFACES, "it has more than 65,536 interfaces");
    int resolution = 6;
    long offsetSeconds = 0;
    for (int at = 8; at + 4 <= body.limit(); at += 4 + (body.getChar(at + 2) + 3) / 4 * 4) {
      int size = body.getChar(at + 2);
      require(at + 4 + size <= body.limit(), "an option runs past its block");
      if (body.getChar(at) == TIME_RESOLUTION && size == 1) {
        resolution = body.get(at + 4);
      } else if (body.getChar(at) == TIME_OFFSET && size == 8) {
        offsetSeconds = body.getLong(at + 4);
      }
    }
    BigInteger base = resolution < 0 ? BigInteger.TWO : BigInteger.TEN;
    interfaces.add(new Interface(body.getChar(0), base.pow(resolution & 0x7F), offsetSeconds));
  }

  private Packet packet(ByteBuffer body, int interfaceId) throws CaptureException {
    Interface source = source(interfaceId);
    int size = body.getInt(12);
    require(size >= 0 && size <= body.limit() - 20, "a packet runs past its block");
    lastTime = source.time(body.getInt(4), body.getInt(8));
    return new Packet(
        lastTime,
        source.linkType(),
        body.slice(20, size),
        isOutbound(body, 20 + (size + 3) / 4 * 4));
  }

  /** Looks through a packet's options for the flags, whose low two bits give the direction. */
  private static boolean isOutbound(ByteBuffer body, int optionsAt) {
    for (int at = optionsAt; at + 8 <= body.limit(); at += 4 + (body.getChar(at + 2) + 3) / 4 * 4) {
      if (body.getChar(at) == FLAGS) {
        return (body.getInt(at + 4) & 3) == OUTBOUND;
      }
    }
    return false;
  }

  private Interface source(int id) throws CaptureException {
    require(id >= 0 && id < interfaces.size(), "a packet names an unknown interface");
    return interfaces.get(id);
  }

  private static void require(boolean condition, String damage) throws CaptureException {
    if (!condition) {
      throw CaptureException.damaged(damage);
    }
  }
}
