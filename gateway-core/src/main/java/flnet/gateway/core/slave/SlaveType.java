package flnet.gateway.core.slave;

import flnet.gateway.core.Internal;
import flnet.gateway.core.wire.Area;
import org.jspecify.annotations.Nullable;

/**
 * How many points a slave has. On the wire that is one word for each block of 64 points, with the
 * outputs in the high byte and the inputs in the low one (JEM 1480, V3-058).
 */
@Internal
public record SlaveType(int inputs, int outputs) {
  /** The most points of a flexible slave in each direction (JEM 1480, table 4). */
  public static final int MAX_POINTS = 4032;

  /** The same for a fixed slave. */
  public static final int MAX_FIXED_POINTS = 3968;

  static final int BLOCK_POINTS = 64;

  /**
   * In a type's byte, this bit says that the block has points. The low six bits are their number
   * less one.
   */
  private static final int USED = 0x80;

  /** In a type's byte, this bit says that the points go on in the next block. */
  private static final int GOES_ON = 0x40;

  public SlaveType {
    if (Math.min(inputs, outputs) < 0
        || Math.max(inputs, outputs) > MAX_POINTS
        || inputs + outputs == 0) {
      throw new IllegalArgumentException(
          "A slave has 0 to " + MAX_POINTS + " inputs and outputs, and at least one point");
    }
  }

  /** Reads the type in a node's status words, or returns null if they hold none that is whole. */
  public static @Nullable SlaveType read(NodeWords node, Area area, int statusWord) {
    int inputs = 0;
    int outputs = 0;
    for (int at = statusWord;
        node.entry().range(area).contains(at, StatusWords.PER_BLOCK);
        at += StatusWords.PER_BLOCK) {
      int word = node.word(area, at + StatusWords.TYPE);
      inputs += pointsOf(word);
      outputs += pointsOf(word >> 8);
      if (inputs + outputs == 0 || Math.max(inputs, outputs) > MAX_POINTS) {
        return null;
      }
      if ((word & (GOES_ON << 8 | GOES_ON)) == 0) {
        SlaveType type = new SlaveType(inputs, outputs);
        return type.isShownBy(node, area, statusWord) ? type : null;
      }
    }
    return null;
  }

  /** Returns how many blocks the larger direction needs. */
  public int blocks() {
    return blocksFor(Math.max(inputs, outputs));
  }

  /** Returns the size of the slave's status in each direction. */
  public int statusWords() {
    return StatusWords.PER_BLOCK * blocks();
  }

  /** Returns the type word of a block, counted from 0. */
  public int word(int block) {
    return byteOf(outputs, block) << 8 | byteOf(inputs, block);
  }

  /** Returns whether a node's status words hold exactly this type. It allocates nothing. */
  public boolean isShownBy(NodeWords node, Area area, int statusWord) {
    boolean shown = node.entry().range(area).contains(statusWord, statusWords());
    for (int block = 0; shown && block < blocks(); block++) {
      shown =
          node.word(area, statusWord + StatusWords.PER_BLOCK * block + StatusWords.TYPE)
              == word(block);
    }
    return shown;
  }

  /** Returns the type that has these words with their two bytes the other way round. */
  SlaveType swapped() {
    return new SlaveType(outputs, inputs);
  }

  /** Returns how many words hold this many points, with point 0 in bit 0 of the first. */
  public static int wordsFor(int points) {
    return (points + 15) / 16;
  }

  static int blocksFor(int points) {
    return (points + BLOCK_POINTS - 1) / BLOCK_POINTS;
  }

  @Override
  public String toString() {
    return inputs + " inputs and " + outputs + " outputs";
  }

  private static int byteOf(int points, int block) {
    int left = points - BLOCK_POINTS * block;
    return left <= 0
        ? 0
        : USED | (left > BLOCK_POINTS ? GOES_ON : 0) | (Math.min(left, BLOCK_POINTS) - 1);
  }

  private static int pointsOf(int typeByte) {
    return (typeByte & USED) == 0 ? 0 : (typeByte & (BLOCK_POINTS - 1)) + 1;
  }
}
