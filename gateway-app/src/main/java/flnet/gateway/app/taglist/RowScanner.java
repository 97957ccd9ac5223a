package flnet.gateway.app.taglist;

import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.config.text.Spelling;
import flnet.gateway.app.config.text.UnreadableException;
import flnet.gateway.app.sheet.Cell;
import flnet.gateway.app.sheet.Row;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Goes once through the rows below a header. It drops dashes and notes, fills in ditto marks, and
 * follows each further header, as on each page of a printed list or above a second table.
 */
final class RowScanner {
  private static final int MAX_LAYOUTS = 100;

  private final Problems problems;
  private final Set<Integer> strayColumns = new HashSet<>();
  private final Map<List<String>, Layout> layouts = new HashMap<>();
  private Layout layout;

  /**
   * The cells that ditto marks repeat, by their column; null above a table's first tag. A section
   * leaves them as they are, and so do the empty cells of a spare.
   */
  private @Nullable Map<String, ListCell> above;

  private RowScanner(Layout first, Problems problems) {
    this.problems = problems;
    layout = first;
    layouts.put(first.header().headings(), first);
  }

  static void scan(Layout first, Problems problems, Consumer<ListRow> visitor) {
    RowScanner scanner = new RowScanner(first, problems);
    for (Row row : first.header().sheet().rows()) {
      if (row.number() > first.header().row()) {
        scanner
            .layout
            .header()
            .next(row)
            .ifPresentOrElse(scanner::follow, () -> scanner.read(row).ifPresent(visitor));
      }
    }
  }

  private void follow(Header header) {
    Layout next =
        layouts.computeIfAbsent(header.headings(), headings -> new Layout(header, problems));
    if (layouts.size() > MAX_LAYOUTS) {
      throw new UnreadableException(
          next.place(header.row(), 0),
          "a sheet has at most "
              + MAX_LAYOUTS
              + " different headers; give its tables the same columns");
    }
    above = next.equals(layout) ? above : null;
    layout = next;
  }

  private Optional<ListRow> read(Row row) {
    Map<String, ListCell> cells = new LinkedHashMap<>();
    int filled = 0;
    String first = "";
    for (int i = 0; i < row.cells().size(); i++) {
      Cell cell = row.cells().get(i);
      String text = cell.text().isEmpty() ? "" : CellText.read(cell.text());
      boolean exact = CellText.isGuarded(cell.text());
      if (text.isEmpty() || (!exact && CellText.isDash(text))) {
        continue;
      }
      String column = layout.column(i);
      if (!cell.merged() && !column.equals(Columns.NUMBER) && filled++ == 0) {
        first = text;
      }
      if (!Columns.isRead(column)) {
        checkHeading(row, i, text);
      } else if (!cells.containsKey(column)) {
        ListCell read = new ListCell(text, cell, layout.place(row.number(), i));
        ListCell meant = !exact && CellText.isDitto(text) ? repeated(column, read) : read;
        if (meant != null) {
          cells.put(column, meant);
        }
      }
    }
    if (filled == 0 || (filled == 1 && CellText.isNote(first))) {
      return Optional.empty();
    }
    ListRow read = new ListRow(layout, row.number(), cells, filled);
    if (read.isNamed() && !TagNames.readsLikeSpare(read)) {
      above = filled > 1 || cells.keySet().stream().anyMatch(Columns::isAddress) ? cells : above;
    } else if (filled > 1) {
      above = above == null ? new HashMap<>() : new HashMap<>(above);
      above.putAll(cells);
    }
    return Optional.of(read);
  }

  private @Nullable ListCell repeated(String column, ListCell mark) {
    if (above == null) {
      problems.error(
          mark.place(),
          Problems.quote(mark.text())
              + " repeats the cell above, and no tag's row is above; write the value");
      return null;
    }
    ListCell cell = above.get(column);
    return cell == null ? null : new ListCell(cell.text(), cell.source(), mark.place());
  }

  /**
   * Reports the first text in a column with no heading, which may be the rest of a cell that a
   * separator has split.
   */
  private void checkHeading(Row row, int index, String text) {
    List<String> headings = layout.header().headings();
    boolean headed = index < headings.size() && !headings.get(index).isEmpty();
    if (!headed
        && layout.origin() != Origin.CX_PROGRAMMER
        && !isTitle(row)
        && strayColumns.add(index)) {
      problems.error(
          layout.place(row.number(), index),
          Problems.quote(text)
              + " is in a column with no heading; add one, such as # for notes, or put text with a separator in it in double quotes");
    }
  }

  /**
   * Returns whether the row has one cell only, as the title of a section in the sheet's margin has.
   */
  private static boolean isTitle(Row row) {
    return row.cells().stream()
            .filter(cell -> !cell.merged() && !Spelling.trim(cell.text()).isEmpty())
            .limit(2)
            .count()
        == 1;
  }
}
