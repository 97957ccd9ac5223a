package flnet.gateway.app.pagetags;

/**
 * Tells how much of the heap a change may use. A gateway that runs out of memory ends, so a large
 * change is refused instead.
 */
final class Headroom {
  /** Reading a text of tags takes about this many bytes for each of its characters, at its peak. */
  private static final int BYTES_A_CHARACTER = 24;

  private Headroom() {}

  /** Returns the bytes of the heap that are not in use. Garbage counts as in use. */
  static long freeBytes() {
    Runtime jvm = Runtime.getRuntime();
    return jvm.maxMemory() - jvm.totalMemory() + jvm.freeMemory();
  }

  /**
   * Refuses the change unless a text of this length can be read with a fifth of the heap to spare.
   */
  static void requireFor(long characters) {
    long needed = BYTES_A_CHARACTER * characters + Runtime.getRuntime().maxMemory() / 5;
    if (freeBytes() < needed) {
      System.gc();
    }
    if (freeBytes() < needed) {
      throw new EditException(
          EditException.Kind.NO_ROOM,
          "The running gateway has too little memory for so many tags. Use fewer, or raise the heap, as with JAVA_OPTS=-Xmx2g.");
    }
  }
}
