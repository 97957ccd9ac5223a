package flnet.gateway.core.tag.output;

import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.WordRange;
import java.util.stream.IntStream;

/** Some of the bits of common memory, with their values. Not safe for several threads. */
final class BitImage {
  private static final int SIZE_WORDS = Area.ONE.sizeWords() + Area.TWO.sizeWords();

  private final short[] values = new short[SIZE_WORDS];
  private final short[] masks = new short[SIZE_WORDS];

  /** Returns the index of a write's first word in an array of area 1 followed by area 2. */
  static int indexOf(CyclicWrite write) {
    return write.word() + (write.area() == Area.ONE ? 0 : Area.ONE.sizeWords());
  }

  BitImage copy() {
    BitImage copy = new BitImage();
    System.arraycopy(values, 0, copy.values, 0, SIZE_WORDS);
    System.arraycopy(masks, 0, copy.masks, 0, SIZE_WORDS);
    return copy;
  }

  void put(CyclicWrite write) {
    int at = indexOf(write);
    for (int i = 0; i < write.masks().length; i++) {
      short mask = write.masks()[i];
      values[at + i] = (short) ((values[at + i] & ~mask) | (write.values()[i] & mask));
      masks[at + i] |= mask;
    }
  }

  void remove(CyclicWrite bits) {
    int at = indexOf(bits);
    for (int i = 0; i < bits.masks().length; i++) {
      masks[at + i] &= (short) ~bits.masks()[i];
    }
  }

  boolean holdsAnyOf(CyclicWrite bits) {
    int at = indexOf(bits);
    return IntStream.range(0, bits.masks().length)
        .anyMatch(i -> (masks[at + i] & bits.masks()[i]) != 0);
  }

  /**
   * Returns a write of those bits of {@code bits} that this image holds, with this image's values.
   */
  CyclicWrite slice(CyclicWrite bits) {
    int at = indexOf(bits);
    short[] heldMasks = new short[bits.masks().length];
    short[] heldValues = new short[heldMasks.length];
    for (int i = 0; i < heldMasks.length; i++) {
      heldMasks[i] = (short) (masks[at + i] & bits.masks()[i]);
      heldValues[i] = (short) (values[at + i] & heldMasks[i]);
    }
    return new CyclicWrite(bits.area(), bits.word(), heldValues, heldMasks);
  }

  /** Returns a write of all the bits that this image holds in a range of words. */
  CyclicWrite slice(Area area, WordRange range) {
    return slice(CyclicWrite.words(area, range.start(), new short[range.size()]));
  }
}
