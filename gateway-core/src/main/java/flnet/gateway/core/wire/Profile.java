package flnet.gateway.core.wire;

import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;

/**
 * A device profile (JEM-TR 214): named values, BER-encoded on the wire.
 *
 * @param entries in the order sent; a name may occur twice
 * @param encoded the bytes as sent
 */
public record Profile(List<Entry> entries, byte[] encoded) {
  /** A value as text: numbers in decimal, bit and octet strings in hexadecimal. */
  public record Entry(String name, String value) {}

  /** Reads whatever can be made out, and never fails. */
  public static Profile decode(byte[] payload) {
    return new Profile(ProfileReader.read(payload), payload.clone());
  }

  /**
   * The common parameters that every device must give (JEM-TR 214, table 4).
   *
   * @param category such as PC, CNC, ROBOT or COMPUTER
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
