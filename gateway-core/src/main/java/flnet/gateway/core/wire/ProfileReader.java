package flnet.gateway.core.wire;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads a profile leniently. Vendors give sequences lengths that do not add up, which a BER library
 * rejects, so this reader steps into each sequence without trusting its length. It does not
 * recurse, so nesting costs nothing and the work is bounded by the payload's size.
 */
final class ProfileReader {
  static final int INTEGER = 0x02;
  static final int PRINTABLE_STRING = 0x13;
  static final int SEQUENCE = 0x30;
  private static final int BOOLEAN = 0x01;
  private static final int CONSTRUCTED = 0x20;
  private static final int FIRST_STRING_TYPE = 0x0C;

  private final ByteBuffer in;
  private final List<Profile.Entry> entries = new ArrayList<>();
  private final List<String> values = new ArrayList<>();
  private @Nullable String name;
  private boolean valueIsGroup;

  private ProfileReader(byte[] payload) {
    in = ByteBuffer.wrap(payload);
  }

  static List<Profile.Entry> read(byte[] payload) {
    ProfileReader reader = new ProfileReader(payload);
    while (reader.in.remaining() >= 2) {
      reader.readElement();
    }
    reader.endEntry();
    return List.copyOf(reader.entries);
  }

  private void readElement() {
    int tag = Byte.toUnsignedInt(in.get());
    if (tag == 0 || tag == ' ') {
      return; // Padding after a string, outside its length.
    }
    int length = readLength();
    if ((tag & CONSTRUCTED) != 0) {
      valueIsGroup = true;
      return;
    }
    byte[] content = new byte[Math.min(length, in.remaining())];
    in.get(content);
    boolean isText = tag >= FIRST_STRING_TYPE;
    if (isText && (name == null || valueIsGroup || !values.isEmpty())) {
      endEntry();
      name = show(tag, content);
    } else {
      values.add(show(tag, content));
    }
  }

  private int readLength() {
    int first = Byte.toUnsignedInt(in.get());
    if (first < 0x80) {
      return first;
    }
    int length = 0;
    for (int i = 0; i < Math.min(first & 0x7F, 4) && in.hasRemaining(); i++) {
      length = Math.min(0xFFFF, (length << 8) | Byte.toUnsignedInt(in.get()));
    }
    return length;
  }

  /**
   * Ends the entry that is being read. Several values under one name are taken for a date, as in
   * REVDATE, and joined as in 1998-9-30.
   */
  private void endEntry() {
    if (name != null) {
      entries.add(new Profile.Entry(name, String.join("-", values)));
    }
    values.clear();
    valueIsGroup = false;
  }

  private static String show(int tag, byte[] content) {
    if (content.length == 0) {
      return "";
    }
    if (tag >= FIRST_STRING_TYPE) {
      return Names.read(ByteBuffer.wrap(content), 0, content.length);
    }
    return switch (tag) {
      case BOOLEAN -> Boolean.toString(content[0] != 0);
      case INTEGER -> new BigInteger(content).toString();
      default -> HexFormat.of().withUpperCase().formatHex(content);
    };
  }
}
