package flnet.gateway.core.wire;

/** The two areas of common memory. */
public enum Area {
  /** Area 1 has 512 words of 16 bits, and by custom holds bit data. */
  ONE(512),
  /** Area 2 has 8192 words of 16 bits, and by custom holds word data. */
  TWO(8192);

  private final int sizeWords;

  Area(int sizeWords) {
    this.sizeWords = sizeWords;
  }

  /**
   * Returns the area with this number.
   *
   * @throws IllegalArgumentException unless the number is 1 or 2
   */
  public static Area of(int number) {
    return switch (number) {
      case 1 -> ONE;
      case 2 -> TWO;
      default -> throw new IllegalArgumentException("The area is 1 or 2, not " + number);
    };
  }

  /** Returns the area's number, 1 or 2. */
  public int number() {
    return this == ONE ? 1 : 2;
  }

  /** Returns the size of the whole area: 512 or 8192 words. */
  public int sizeWords() {
    return sizeWords;
  }
}
