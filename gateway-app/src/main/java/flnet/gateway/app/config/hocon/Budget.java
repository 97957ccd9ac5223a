package flnet.gateway.app.config.hocon;

import flnet.gateway.app.config.text.Place;
import flnet.gateway.app.config.text.TextFile;
import flnet.gateway.app.config.text.UnreadableException;

/** The limits of one configuration, which hold however includes and substitutions multiply it. */
final class Budget {
  static final int MAX_NESTING = 32;
  static final int MAX_VALUE_CHARS = 100_000;
  private static final int MAX_KEYS = 2_000_000;

  /** A merge makes a new block, which takes about as much memory as this many keys. */
  private static final int KEYS_A_MERGE = 4;

  /** A merged key takes up to 50 bytes, so merges can fill no more than half of the heap. */
  private static final long MAX_MERGED_KEYS =
      Math.min(10_000_000, Runtime.getRuntime().maxMemory() / 100);

  private long chars;
  private long mergedKeys;
  private int keys;

  static void checkNesting(int depth, Place place) {
    if (depth > MAX_NESTING) {
      throw new UnreadableException(
          place,
          "blocks are nested more than "
              + MAX_NESTING
              + " deep; look for a missing }, or a substitution of a block inside itself");
    }
  }

  static void checkLength(int chars, Place place) {
    if (chars > MAX_VALUE_CHARS) {
      throw new UnreadableException(
          place, "a key or a value is longer than the limit of 100,000 characters; shorten it");
    }
  }

  void spendText(int count, Place place) {
    chars += count;
    if (chars > TextFile.MAX_BYTES) {
      throw new UnreadableException(
          place,
          "with its includes and substitutions, the configuration is larger than the limit of 64 MiB; make it smaller");
    }
  }

  void spendKeys(int count, Place place) {
    keys += count;
    if (keys > MAX_KEYS) {
      throw new UnreadableException(
          place, "the configuration has more than the limit of 2,000,000 keys; make it smaller");
    }
  }

  /** Counts a merge of two blocks that have {@code count} keys between them. */
  void spendMerge(int count, Place place) {
    mergedKeys += count + KEYS_A_MERGE;
    if (mergedKeys > MAX_MERGED_KEYS) {
      throw new UnreadableException(
          place,
          "substitutions merge more blocks than fit in memory; use fewer templates that are built from other templates");
    }
  }

  /** Restarts the count of keys, which are counted again as substitutions expand them. */
  void recountKeys() {
    keys = 0;
  }
}
