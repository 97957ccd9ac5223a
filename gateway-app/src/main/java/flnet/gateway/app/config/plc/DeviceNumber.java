package flnet.gateway.app.config.plc;

import flnet.gateway.app.config.plc.Location.Kind;
import flnet.gateway.app.config.plc.Numbering.Unit;
import flnet.gateway.app.config.text.Problems;
import java.util.regex.Pattern;

/**
 * What follows the prefix of a PLC's address.
 *
 * @param number the number that an entry's {@code first} and {@code size} count
 * @param bit the bit that is written apart from the number, or 0 if none is
 */
record DeviceNumber(long number, int bit, Kind kind) {
  private static final Pattern DECIMAL_BIT = Pattern.compile("0\\d|1[0-5]");
  private static final Pattern HEXADECIMAL_BIT = Pattern.compile("\\p{XDigit}");
  private static final Pattern INDEXED =
      Pattern.compile("\\p{XDigit}+(\\.\\p{XDigit}+)?(L?Z+\\d+|#.*)");

  /** No entry covers a number this large, so longer numbers stop here and cannot overflow. */
  private static final long BEYOND_ALL = 1L << 40;

  /** Parses the digits of a device with this numbering, or throws {@link AddressException}. */
  static DeviceNumber parse(String digits, Numbering numbering, Model model) {
    int radix = numbering.radix();
    if (digits.contains("[")) {
      throw AddressException.wrong(
          "has a size or an index in brackets; give the first address alone, and count for an array");
    }
    if (INDEXED.matcher(digits).matches()) {
      throw AddressException.wrong(
          "has an index, so the PLC's program decides where it lies; give a fixed address, and count for an array");
    }
    if (numbering.unit() == Unit.WORD) {
      int dot = digits.indexOf('.');
      return dot < 0
          ? new DeviceNumber(number(digits, radix), 0, Kind.WORD)
          : new DeviceNumber(
              number(digits.substring(0, dot), radix),
              bit(digits.substring(dot + 1), model),
              Kind.BIT_OF_WORD);
    }
    if (digits.contains(".")) {
      throw AddressException.wrong("is a bit device, which has no bit after a dot; remove the dot");
    }
    return numbering.unit() == Unit.BIT
        ? new DeviceNumber(number(digits, radix), 0, Kind.BIT_DEVICE)
        : endingInBit(digits, radix, 2, 10);
  }

  /**
   * Parses a word's number that runs into its bit, which has {@code bitDigits} digits of {@code
   * bitRadix}.
   */
  static DeviceNumber endingInBit(String digits, int radix, int bitDigits, int bitRadix) {
    int split = Math.max(0, digits.length() - bitDigits);
    long bit = number(digits.substring(split), bitRadix);
    if (bit > 15) {
      throw AddressException.wrong(
          "ends in " + bit + ", and the last two digits are a bit from 00 to 15; correct them");
    }
    return new DeviceNumber(
        number("0" + digits.substring(0, split), radix), (int) bit, Kind.BIT_DEVICE);
  }

  private static int bit(String digits, Model model) {
    if (DECIMAL_BIT.matcher(digits).matches()) {
      return Integer.parseInt(digits);
    }
    if (model.isOmron()) {
      throw AddressException.wrong(
          "needs two digits from 00 to 15 after the dot. A spreadsheet shortens .10 to .1, so format the column as text and type the address again");
    }
    if (!HEXADECIMAL_BIT.matcher(digits).matches()) {
      throw AddressException.wrong(
          "has no bit after its dot; write 0 to F or 00 to 15, and give a type or a length by its own key");
    }
    return Integer.parseInt(digits, 16);
  }

  private static long number(String digits, int radix) {
    if (digits.isEmpty()) {
      throw AddressException.wrong("has no number; add it");
    }
    long number = 0;
    for (int i = 0; i < digits.length(); i++) {
      char next = digits.charAt(i);
      int digit = next < 0x80 ? Character.digit(next, radix) : -1;
      if (digit < 0) {
        throw AddressException.wrong(
            "has "
                + Problems.quote(Character.toString(digits.codePointAt(i)))
                + ", which is no "
                + (radix == 10 ? "decimal" : "hexadecimal")
                + " digit; correct the address, or the radix of its entry");
      }
      number = Math.min(BEYOND_ALL, number * radix + digit);
    }
    return number;
  }
}
