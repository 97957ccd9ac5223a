package flnet.gateway.app.sheet;

import flnet.gateway.core.Internal;
import java.util.List;

/**
 * One row of a table.
 *
 * @param number the row's number as a spreadsheet shows it, from 1
 * @param cells the cells from column A on; empty ones at the end may be missing
 */
@Internal
public record Row(int number, List<Cell> cells) {
  /** Returns the text in a column counted from 0, which is empty beyond the last cell. */
  public String text(int column) {
    return column < cells.size() ? cells.get(column).text() : "";
  }

  /** Returns what a spreadsheet calls the column at this index: A to Z, then AA. */
  public static String letters(int index) {
    return (index < 26 ? "" : letters(index / 26 - 1)) + (char) ('A' + index % 26);
  }
}
