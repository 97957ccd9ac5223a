package flnet.gateway.app.config.plc;

import flnet.gateway.core.Internal;
import flnet.gateway.core.wire.Area;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A run of one device's numbers, and where it lies on the ring.
 *
 * @param device the device's prefix, such as {@code W}
 * @param area the area of common memory, or null if the run is reached by word-block messages
 * @param start the word of that area, or the word-block address, at which the first number lies
 * @param size how many numbers the run has. The constructor cuts it at the end of the area or the
 *     address space.
 */
@Internal
public record Entry(
    String device, Numbering numbering, @Nullable Area area, long start, long size) {
  /** The size of an entry that runs to the end of its area or address space. */
  public static final long TO_THE_END = Long.MAX_VALUE;

  public Entry {
    long words = (area == null ? 1L << 32 : area.sizeWords()) - start;
    size = Math.min(size, words * numbering.perWord());
  }

  long first() {
    return numbering.first();
  }

  /** Returns this entry without the numbers from {@code number} on, which another entry takes. */
  Entry endingBefore(long number) {
    return new Entry(device, numbering, area, start, Math.min(size, number - first()));
  }

  /** Returns the numbers that the entry covers, such as {@code W100 to W20FF}. */
  public String span() {
    boolean withBit = numbering.unit() == Numbering.Unit.WORD_AND_BIT;
    return device
        + numbering.text(first())
        + (withBit ? "00" : "")
        + " to "
        + device
        + numbering.text(first() + size - 1)
        + (withBit ? "15" : "");
  }

  /**
   * Returns the ways to write a word of common memory, or one of its bits, as an address of this
   * entry's device, the usual one first. There are none if the entry does not cover the word.
   */
  Stream<String> spellings(Area inArea, int word, OptionalInt bit, Model model) {
    long offset =
        (word - start) * numbering.perWord()
            + (numbering.unit() == Numbering.Unit.BIT ? bit.orElse(0) : 0);
    if (inArea != area || word < start || offset >= size) {
      return Stream.empty();
    }
    String digits = numbering.text(first() + offset);
    // PLC tools put a 0 before a leading letter, so that B0F is not read as a device BF.
    String number = Character.isDigit(digits.charAt(0)) ? digits : "0" + digits;
    String decimalBit = String.format(Locale.ROOT, "%02d", bit.orElse(0));
    String hexBit = String.format(Locale.ROOT, "%X", bit.orElse(0));
    String prefix = device + (model.hasTypeLetter(device) ? bit.isPresent() ? "B" : "W" : "");
    String end =
        switch (numbering.unit()) {
          case BIT -> "";
          case WORD_AND_BIT -> decimalBit;
          case WORD ->
              bit.isEmpty()
                  ? ""
                  : model.hasTypeLetter(device)
                      ? hexBit
                      : "." + (model.writesBitsInHex() ? hexBit : decimalBit);
        };
    return Stream.of(prefix + number + end, prefix + "0" + number + end);
  }
}
