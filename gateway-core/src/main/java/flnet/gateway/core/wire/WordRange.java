package flnet.gateway.core.wire;

/** Consecutive words of one area. */
public record WordRange(int start, int size) {
  public static final WordRange EMPTY = new WordRange(0, 0);

  public WordRange {
    if (start < 0 || size < 0 || start > 0xFFFF || size > 0xFFFF) {
      throw new IllegalArgumentException(
          "Start and size are 0 to 65535, not " + start + " and " + size);
    }
  }

  /** The first word after the range. */
  public int end() {
    return start + size;
  }

  /** Whether it has no word beyond the area's end. */
  public boolean fits(Area area) {
    return size == 0 || end() <= area.sizeWords();
  }

  /** Whether it may be set: even an empty range must start in the area (JEM 1480, V2-002). */
  public boolean isSettingFor(Area area) {
    return start < area.sizeWords() && fits(area);
  }

  public boolean contains(int firstWord, int sizeWords) {
    return firstWord >= start && firstWord + sizeWords <= end();
  }

  public boolean overlaps(WordRange other) {
    return size > 0 && other.size > 0 && start < other.end() && other.start < end();
  }

  @Override
  public String toString() {
    return size == 0 ? "no words" : "words " + start + "-" + (end() - 1);
  }
}
