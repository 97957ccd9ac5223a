package flnet.gateway.core.wire;

/** The two areas of common memory. */
public enum Area {
  ONE(512),
  TWO(8192);

  private final int sizeWords;

  Area(int sizeWords) {
    this.sizeWords = sizeWords;
  }

  /** The area with this number, 1 or 2. */
  public static Area of(int number) {
    return switch (number) {
      case 1 -> ONE;
      case 2 -> TWO;
      default -> throw new IllegalArgumentException("The area is 1 or 2, not " + number);
    };
  }

  public int number() {
    return this == ONE ? 1 : 2;
  }

  public int sizeWords() {
    return sizeWords;
  }
}
