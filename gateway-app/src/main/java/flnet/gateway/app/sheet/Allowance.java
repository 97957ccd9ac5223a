package flnet.gateway.app.sheet;

import flnet.gateway.app.config.text.Place;
import flnet.gateway.app.config.text.UnreadableException;

/** The memory that one part of a workbook may take. */
final class Allowance {
  private static final int BYTES_A_CELL = 72;

  private final Place place;
  private long left;

  Allowance(Place place, long bytes) {
    this.place = place;
    left = bytes;
  }

  void spend(long bytes) {
    left -= bytes;
    if (left < 0) {
      throw new UnreadableException(
          place,
          "there are more cells than fit in their share of Java's heap; copy the tags to a workbook of their own, or raise the heap, as with JAVA_OPTS=-Xmx2g");
    }
  }

  /** Counts a new cell, and returns it. */
  Cell keep(Cell cell) {
    spend(BYTES_A_CELL + 2L * cell.text().length());
    return cell;
  }
}
