package flnet.gateway.core.wire;

/**
 * Consecutive 16-bit words of one area of common memory.
 *
 * @param start the address of the first word within its area, 0 to 65535
 * @param size the number of words, 0 to 65535
 */
public record WordRange(int start, int size) {
  public static final WordRange EMPTY = new WordRange(0, 0);

  public WordRange {
    if (start < 0 || size < 0 || start > 0xFFFF || size > 0xFFFF) {
      throw new IllegalArgumentException(
          "Start and size are 0 to 65535, not " + start + " and " + size);
    }
  }

  /** Returns the address of the first word after the range. */
  public int end() {
    return start + size;
  }

  /**
   * Returns whether no word of the range lies beyond the area's end. An empty range always fits.
   */
  public boolean fits(Area area) {
    return size == 0 || end() <= area.sizeWords();
  }

  /**
   * Returns whether a node may be given this range in an area. The range must fit, and even an
   * empty one must start inside the area (JEM 1480, V2-002).
   */
  public boolean isSettingFor(Area area) {
    return start < area.sizeWords() && fits(area);
  }

  /** Returns whether all {@code sizeWords} words from {@code firstWord} on lie in this range. */
  public boolean contains(int firstWord, int sizeWords) {
    return firstWord >= start && firstWord + sizeWords <= end();
  }

  /** Returns whether the two ranges have a word in common. */
  public boolean overlaps(WordRange other) {
    return size > 0 && other.size > 0 && start < other.end() && other.start < end();
  }

  @Override
  public String toString() {
    return size == 0 ? "no words" : "words " + start + "-" + (end() - 1);
  }
}
