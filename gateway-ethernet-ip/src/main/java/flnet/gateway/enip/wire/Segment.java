package flnet.gateway.enip.wire;

/**
 * The logical segments of a path. Each is its code and a number of one byte; or the code plus 1, a
 * pad and two bytes.
 */
enum Segment {
  CLASS(0x20),
  INSTANCE(0x24),
  POINT(0x2C),
  ATTRIBUTE(0x30);

  /** Stands for the number of a segment that is not there. */
  static final int ABSENT = -1;

  private final int code;

  Segment(int code) {
    this.code = code;
  }

  /**
   * Reads the number of the next segment if it is of this kind, and otherwise returns {@link
   * #ABSENT}.
   */
  int read(Cursor path) {
    if (path.peek() == code) {
      path.skip(1);
      return path.u8();
    }
    if (path.peek() == code + 1) {
      path.skip(2);
      return path.u16();
    }
    return ABSENT;
  }
}
