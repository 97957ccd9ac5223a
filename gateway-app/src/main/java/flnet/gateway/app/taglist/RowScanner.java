package flnet.gateway.app.taglist;

import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.config.text.Spelling;
import flnet.gateway.app.sheet.Cell;
import flnet.gateway.app.sheet.Row;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Goes once through the rows below a header. It drops dashes, notes and repeats of the header, and
 * fills in ditto marks.
 */
final class RowScanner {
  private final Layout layout;
  private final Problems problems;
  private final Set<Integer> strayColumns = new HashSet<>();

  /**
   * The row that a ditto mark repeats, which is the last one that was neither empty nor a section.
   */
  private @Nullable ListRow above;

  private RowScanner(Layout layout, Problems problems) {
    this.layout = layout;
    this.problems = problems;
  }

  static void scan(Layout layout, Problems problems, Consumer<ListRow> visitor) {
    RowScanner scanner = new RowScanner(layout, problems);
    for (Row row : layout.header().sheet().rows()) {
      if (row.number() > layout.header().row() && !scanner.repeatsHeader(row)) {
        scanner.read(row).ifPresent(visitor);
      }
    }
  }

  /** Returns whether the row is the header again, as on each page of a printed list. */
  private boolean repeatsHeader(Row row) {
    Header header = layout.header();
    boolean repeat = false;
    for (int i = 0; i < row.cells().size() && !repeat; i++) {
      repeat =
          Columns.isAddress(layout.column(i))
              && Spelling.trim(row.text(i)).equals(header.headings().get(i));
    }
    for (int i = 0; i < row.cells().size() && repeat; i++) {
      String column = header.origin().column(Spelling.squeezed(row.text(i)));
      if (Columns.isRead(column)
          && (i >= header.columns().size() || !column.equals(header.columns().get(i)))) {
        problems.error(
            layout.place(row.number(), i),
            Problems.quote(row.text(i))
                + " starts another table, whose columns differ from those in row "
                + header.row()
                + "; give both the same columns, or a sheet each");
        break;
      }
    }
    return repeat;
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
    ListRow read = new ListRow(row.number(), cells, filled);
    above = filled > 1 ? read : above;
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
