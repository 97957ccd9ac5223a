package flnet.gateway.core.tag;

import flnet.gateway.core.wire.Area;
import java.util.HexFormat;

/**
 * Where a tag's first value lies: in common memory, or in a node's device memory. A constructor
 * throws {@link IllegalArgumentException} for a value out of range, with a message meant for the
 * user.
 */
public sealed interface Address {
  /**
   * Returns the bit at which a bool starts, counted from the least significant. It is 0 for every
   * other type.
   */
  int bit();

  /** Returns how many bytes one step of this address covers: 2 for words, and 1 for bytes. */
  int unitBytes();

  /**
   * An address in common memory.
   *
   * @param area the area that holds the tag
   * @param word the first word, counted from the start of the whole area: 0 to 511 in area 1, and 0
   *     to 8191 in area 2
   * @param bit the bit at which a bool starts, 0 to 15; 0 for every other type
   */
  record Cyclic(Area area, int word, int bit) implements Address {
    public Cyclic {
      if (word < 0 || word >= area.sizeWords()) {
        throw new IllegalArgumentException(
            "Area "
                + area.number()
                + " has words 0 to "
                + (area.sizeWords() - 1)
                + ", not "
                + word);
      }
      checkBit(bit, 16);
    }

    @Override
    public int unitBytes() {
      return 2;
    }

    @Override
    public String toString() {
      return "area " + area.number() + " word " + word;
    }
  }

  /** The two virtual address spaces of a node. */
  enum Space {
    /** Addresses count 16-bit words, and are reached with word block reads and writes. */
    WORD_BLOCK,
    /** Addresses count bytes, and are reached with byte block reads and writes. */
    BYTE_BLOCK
  }

  /**
   * An address in a node's device memory, which is reached by messages.
   *
   * @param node the number of the node that has the memory, 1 to 254
   * @param space whether the address counts words or bytes
   * @param address the virtual address, 0 to 0xFFFFFFFF, which the device's vendor defines
   * @param bit the bit at which a bool starts: 0 to 15 in a word, and 0 to 7 in a byte; 0 for every
   *     other type
   * @param pollMillis how old a value may get before it is read again, 1 or more; it is not used in
   *     a {@link Tag#writeVia}
   * @param polledAlone whether the tag is never read in one request with its neighbours, for a
   *     device that answers only a request of one item's exact size
   */
  record Block(int node, Space space, long address, int bit, int pollMillis, boolean polledAlone)
      implements Address {
    public static final int DEFAULT_POLL_MILLIS = 1000;

    public Block {
      if (node < 1 || node > 254) {
        throw new IllegalArgumentException("The node number is 1 to 254, not " + node);
      }
      if (address < 0 || address > 0xFFFF_FFFFL) {
        throw new IllegalArgumentException("A block address is 0 to 0xFFFFFFFF, not " + address);
      }
      if (pollMillis < 1) {
        throw new IllegalArgumentException("poll is at least 1ms");
      }
      checkBit(bit, space == Space.WORD_BLOCK ? 16 : 8);
    }

    /** Makes an address that may be read in one request with its neighbours. */
    public Block(int node, Space space, long address, int bit, int pollMillis) {
      this(node, space, address, bit, pollMillis, false);
    }

    /** Makes an address with bit 0 and the default poll time of 1 s. */
    public Block(int node, Space space, long address) {
      this(node, space, address, 0, DEFAULT_POLL_MILLIS);
    }

    @Override
    public int unitBytes() {
      return space == Space.WORD_BLOCK ? 2 : 1;
    }

    @Override
    public String toString() {
      String key = space == Space.WORD_BLOCK ? "word-block" : "byte-block";
      return "node "
          + node
          + " "
          + key
          + " 0x"
          + HexFormat.of().withUpperCase().toHexDigits((int) address);
    }
  }

  private static void checkBit(int bit, int bits) {
    if (bit < 0 || bit >= bits) {
      throw new IllegalArgumentException("The bit is 0 to " + (bits - 1) + ", not " + bit);
    }
  }
}
