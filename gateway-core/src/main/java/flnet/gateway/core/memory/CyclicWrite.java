package flnet.gateway.core.memory;

import flnet.gateway.core.wire.Area;
import java.util.Arrays;
import java.util.Objects;

/**
 * New values for consecutive words of this node's areas. All the words must lie inside the area.
 *
 * @param area the area of common memory that holds the words
 * @param word the first word's address, counted from the start of the whole area and not of this
 *     node's part
 * @param values one 16-bit value for each word; not copied
 * @param masks one mask for each value, whose set bits are the ones to change; not copied
 */
public record CyclicWrite(Area area, int word, short[] values, short[] masks) {
  public CyclicWrite {
    if (values.length != masks.length || word < 0 || word + values.length > area.sizeWords()) {
      throw new IllegalArgumentException(
          "A write needs one mask a value, and must lie inside area " + area.number());
    }
  }

  /** Makes a write that replaces whole words, from address {@code word} on. */
  public static CyclicWrite words(Area area, int word, short... values) {
    short[] masks = new short[values.length];
    Arrays.fill(masks, (short) 0xFFFF);
    return new CyclicWrite(area, word, values, masks);
  }

  /**
   * Makes a write that sets or clears one bit of a word, and leaves the others alone. The bit is 0
   * (the lowest) to 15.
   */
  public static CyclicWrite bit(Area area, int word, int bit, boolean value) {
    short mask = (short) (1 << Objects.checkIndex(bit, 16));
    return new CyclicWrite(area, word, new short[] {value ? mask : 0}, new short[] {mask});
  }
}
