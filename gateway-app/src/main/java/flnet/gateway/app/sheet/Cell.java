package flnet.gateway.app.sheet;

import flnet.gateway.core.Internal;

/**
 * One cell of a table.
 *
 * @param text the cell as a spreadsheet shows it
 * @param merged whether the text is that of a merged cell which starts in a row above
 */
@Internal
public record Cell(String text, Kind kind, boolean merged) {
  static final Cell EMPTY = text("");

  /** What a cell holds. Every cell of a CSV file holds text. */
  public enum Kind {
    TEXT,
    /** A number, written with a decimal point and no thousands marks. */
    NUMBER,
    /** A number that has more digits than its format shows. */
    ROUNDED,
    /** A formula whose result the workbook does not store. The text is the formula. */
    UNCALCULATED
  }

  static Cell text(String text) {
    return new Cell(text, Kind.TEXT, false);
  }

  public boolean isNumber() {
    return kind == Kind.NUMBER || kind == Kind.ROUNDED;
  }
}
