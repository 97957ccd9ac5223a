package flnet.gateway.dist;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;

/**
 * An FL-net datagram, read at the header's offsets with none of the product's code.
 *
 * @param time when it was seen
 */
record Frame(Instant time, byte[] bytes) {
  int sender() {
    return Byte.toUnsignedInt(bytes[11]);
  }

  int destination() {
    return Byte.toUnsignedInt(bytes[15]);
  }

  boolean isToken() {
    return code() == 65000;
  }

  boolean isCyclic() {
    return code() == 65001;
  }

  /** Which frame of its turn a cyclic frame is, from 1. */
  int block() {
    return bytes[56];
  }

  int dataWord(int index) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getChar(64 + 2 * index);
  }

  @Override
  public String toString() {
    return "%s code %d from %d to %d".formatted(time, code(), sender(), destination());
  }

  private int code() {
    return ByteBuffer.wrap(bytes).getChar(40);
  }
}
