package flnet.gateway.core.memory;

import flnet.gateway.core.wire.Area;
import java.util.Arrays;
import java.util.Objects;

/**
 * New values for consecutive words of this node's areas.
 *
 * @param word the first word's absolute address
 * @param values not copied
 * @param masks for each value, the bits that change; not copied
 */
public record CyclicWrite(Area area, int word, short[] values, short[] masks) {
  public CyclicWrite {
    if (values.length != masks.length || word < 0 || word + values.length > area.sizeWords()) {
      throw new IllegalArgumentException(
          "A write needs one mask a value, and must lie inside area " + area.number());
    }
  }

  /** Replaces whole words. */
  public static CyclicWrite words(Area area, int word, short... values) {
    short[] masks = new short[values.length];
    Arrays.fill(masks, (short) 0xFFFF);
    return new CyclicWrite(area, word, values, masks);
  }

  /** Sets one bit, 0 to 15, and leaves its neighbours alone. */
  public static CyclicWrite bit(Area area, int word, int bit, boolean value) {
    short mask = (short) (1 << Objects.checkIndex(bit, 16));
    return new CyclicWrite(area, word, new short[] {value ? mask : 0}, new short[] {mask});
  }
}
