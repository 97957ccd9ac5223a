package flnet.gateway.app.config.plc;

import flnet.gateway.core.Internal;
import java.util.Locale;

/**
 * How the numbers of one kind of device are written, and what they count.
 *
 * @param radix 10 or 16
 * @param first the lowest number, which lies at the start of the device's memory
 */
@Internal
public record Numbering(int radix, Unit unit, long first) {
  /** The numbering of a device that the PLC's model says nothing about. */
  static final Numbering PLAIN = new Numbering(10, Unit.WORD, 0);

  /** What a device's number counts. */
  public enum Unit {
    /** The number counts words, and a bit may follow it after a dot. */
    WORD,
    /** The number counts bits, sixteen to a word. */
    BIT,
    /** The number counts words, and two decimal digits for the bit end it, as in MR1015. */
    WORD_AND_BIT
  }

  /** Returns how many numbers lie in one word. */
  int perWord() {
    return unit == Unit.BIT ? 16 : 1;
  }

  /** Writes a number in this radix, with no prefix. */
  public String text(long number) {
    return Long.toString(number, radix).toUpperCase(Locale.ROOT);
  }
}
