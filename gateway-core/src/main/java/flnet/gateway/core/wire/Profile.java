package flnet.gateway.core.wire;

import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;

/**
 * A device profile (JEM-TR 214): the named values with which a device describes itself. They are
 * BER-encoded on the wire.
 *
 * @param entries the values in the order sent; a name may occur twice
 * @param encoded the bytes as sent; not copied
 */
public record Profile(List<Entry> entries, byte[] encoded) {
  /**
   * One named value of a profile.
   *
   * @param name the parameter's name, such as VENDOR
   * @param value the value as text: a number in decimal, a bit or octet string in hexadecimal, and
   *     a date as in 1998-9-30
   */
  public record Entry(String name, String value) {}

  /** Decodes as much of a response's payload as can be made out. No payload makes it throw. */
  public static Profile decode(byte[] payload) {
    return new Profile(ProfileReader.read(payload), payload.clone());
  }

  /**
   * Makes a profile of the common parameters that every device must give (JEM-TR 214, table 4).
   *
   * @param category the kind of device, such as PC, CNC, ROBOT or COMPUTER
   * @param vendor the name of the device's maker, in ASCII
   * @param model the maker's name for the device, in ASCII
   * @param revised the date on which the profile was last changed
   */
  public static Profile of(String category, String vendor, String model, LocalDate revised) {
    byte[] date =
        sequence(
            integer(revised.getYear()),
            integer(revised.getMonthValue()),
            integer(revised.getDayOfMonth()));
    return decode(
        sequence(
            sequence(
                text("COMVER"),
                integer(1),
                text("ID"),
                text("SYSPARA"),
                text("REV"),
                integer(0),
                text("REVDATE"),
                date,
                text("DVCATEGORY"),
                text(category),
                text("VENDOR"),
                text(vendor),
                text("DVMODEL"),
                text(model))));
  }

  private static byte[] text(String text) {
    return element(ProfileReader.PRINTABLE_STRING, text.getBytes(StandardCharsets.US_ASCII));
  }

  private static byte[] integer(int value) {
    return element(ProfileReader.INTEGER, BigInteger.valueOf(value).toByteArray());
  }

  private static byte[] sequence(byte[]... elements) {
    ByteArrayOutputStream content = new ByteArrayOutputStream();
    Arrays.stream(elements).forEach(content::writeBytes);
    return element(ProfileReader.SEQUENCE, content.toByteArray());
  }

  private static byte[] element(int tag, byte[] content) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(tag);
    if (content.length > 0xFF) {
      out.write(0x82);
      out.write(content.length >> 8);
    } else if (content.length > 0x7F) {
      out.write(0x81);
    }
    out.write(content.length);
    out.writeBytes(content);
    return out.toByteArray();
  }
}
