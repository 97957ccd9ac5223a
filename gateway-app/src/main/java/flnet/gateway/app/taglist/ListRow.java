package flnet.gateway.app.taglist;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A row below the header that is not empty.
 *
 * @param layout the columns of the table that the row is in
 * @param cells the cells that are read, by their {@link Columns column}
 * @param filled how many cells the row has of its own, besides its running number
 */
record ListRow(Layout layout, int number, Map<String, ListCell> cells, int filled) {
  @Nullable ListCell get(String column) {
    return cells.get(column);
  }

  boolean has(String column) {
    return cells.containsKey(column);
  }

  /** Returns whether the row has a name, or a comment that can serve as one. */
  boolean isNamed() {
    return has(Columns.NAME) || has(Columns.DESCRIPTION);
  }

  /** Returns a column's text; empty if the cell is. */
  String text(String column) {
    ListCell cell = cells.get(column);
    return cell == null ? "" : cell.text();
  }
}
