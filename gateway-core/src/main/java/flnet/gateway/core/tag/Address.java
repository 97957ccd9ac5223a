package flnet.gateway.core.tag;

import flnet.gateway.core.wire.Area;
import java.util.Locale;

/** Where a tag's first value lies. A constructor's IllegalArgumentException is for the user. */
public sealed interface Address {
  /** The first bit of a bool, counted from the least significant; 0 for every other type. */
  int bit();

  /** The bytes that one step of this address covers: 2 for words, 1 for bytes. */
  int unitBytes();

  /** An absolute address in common memory. */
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
    WORD_BLOCK,
    BYTE_BLOCK
  }

  /**
   * An address in a node's device memory, reached by messages.
   *
   * @param node 1 to 254
   * @param address 0 to 0xFFFFFFFF
   * @param pollMillis how old a value may get, 1 or more; it means nothing in a {@code write-via}
   */
  record Block(int node, Space space, long address, int bit, int pollMillis) implements Address {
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

    /** With no bit, and the default poll time. */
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
      return String.format(Locale.ROOT, "node %d %s 0x%08X", node, key, address);
    }
  }

  private static void checkBit(int bit, int bits) {
    if (bit < 0 || bit >= bits) {
      throw new IllegalArgumentException("The bit is 0 to " + (bits - 1) + ", not " + bit);
    }
  }
}
