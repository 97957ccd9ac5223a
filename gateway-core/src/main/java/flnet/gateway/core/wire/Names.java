package flnet.gateway.core.wire;

import java.nio.ByteBuffer;

/** The ten-byte text fields of the protocol. */
final class Names {
  static final int SIZE_BYTES = 10;

  private Names() {}

  static void check(String what, String name) {
    if (name.length() > SIZE_BYTES || !name.chars().allMatch(Names::printable)) {
      throw new IllegalArgumentException(what + " is at most 10 printable ASCII characters");
    }
  }

  /**
   * Reads a name without its padding of spaces or NULs. A byte that is not printable ASCII becomes
   * '?'.
   */
  static String read(ByteBuffer from, int at, int sizeBytes) {
    StringBuilder name = new StringBuilder();
    for (int i = 0; i < sizeBytes && from.get(at + i) != 0; i++) {
      int character = from.get(at + i);
      name.append(printable(character) ? (char) character : '?');
    }
    return name.toString().strip();
  }

  static String read(ByteBuffer from) {
    int at = from.position();
    from.position(at + SIZE_BYTES);
    return read(from, at, SIZE_BYTES);
  }

  static void write(ByteBuffer to, String name) {
    for (int i = 0; i < SIZE_BYTES; i++) {
      to.put(i < name.length() ? (byte) name.charAt(i) : (byte) ' ');
    }
  }

  private static boolean printable(int character) {
    return character >= ' ' && character <= '~';
  }
}
