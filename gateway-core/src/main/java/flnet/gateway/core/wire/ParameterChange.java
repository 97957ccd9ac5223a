package flnet.gateway.core.wire;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The request of a parameter write, which gives a node new areas, a new name or both. It takes 10
 * little-endian words on the wire, of which the first says whether the areas (1), the name (2) or
 * both (3) are set.
 *
 * @param setsAreas whether the node is to take {@code area1} and {@code area2}
 * @param area1 the words that the node is to send in area 1, within words 0 to 511
 * @param area2 the words that the node is to send in area 2, within words 0 to 8191
 * @param setsName whether the node is to take {@code name}; this or {@code setsAreas} must be true
 * @param name the node's new name, of up to 10 printable ASCII characters
 */
public record ParameterChange(
    boolean setsAreas, WordRange area1, WordRange area2, boolean setsName, String name) {
  private static final int SIZE_BYTES = 20;

  public ParameterChange {
    Names.check("A node name", name);
    if (!setsAreas && !setsName) {
      throw new IllegalArgumentException("A parameter write sets the areas, the name or both");
    }
    if (setsAreas && !areValid(area1, area2)) {
      throw new IllegalArgumentException("Area 1 ends at word 511 and area 2 at word 8191");
    }
  }

  /** Decodes a request's payload, or returns nothing if it is too short or not a valid change. */
  public static Optional<ParameterChange> decode(byte[] payload) {
    if (payload.length < SIZE_BYTES) {
      return Optional.empty();
    }
    ByteBuffer in = ByteBuffer.wrap(payload).order(ByteOrder.LITTLE_ENDIAN);
    int flags = in.getChar();
    WordRange area1 = new WordRange(in.getChar(), in.getChar());
    WordRange area2 = new WordRange(in.getChar(), in.getChar());
    boolean setsAreas = (flags & 1) != 0;
    if (flags < 1 || flags > 3 || (setsAreas && !areValid(area1, area2))) {
      return Optional.empty();
    }
    return Optional.of(new ParameterChange(setsAreas, area1, area2, flags >= 2, Names.read(in)));
  }

  /** Returns the 20 bytes of a request's payload. */
  public byte[] encode() {
    ByteBuffer out = ByteBuffer.allocate(SIZE_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    int flags = (setsAreas ? 1 : 0) | (setsName ? 2 : 0);
    IntStream.of(flags, area1.start(), area1.size(), area2.start(), area2.size())
        .forEach(word -> out.putShort((short) word));
    Names.write(out, name);
    return out.array();
  }

  private static boolean areValid(WordRange area1, WordRange area2) {
    return area1.isSettingFor(Area.ONE) && area2.isSettingFor(Area.TWO);
  }
}
