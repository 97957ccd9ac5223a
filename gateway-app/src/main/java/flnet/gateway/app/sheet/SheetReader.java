package flnet.gateway.app.sheet;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Reads the cells of one sheet of a workbook. They are all kept, since the list of merged cells
 * comes last.
 */
final class SheetReader {
  private static final int MAX_ROWS = 1_048_576;
  private static final int MAX_COLUMNS = 16_384;
  private static final int BYTES_A_ROW = 120;
  private static final int BYTES_A_PLACE = 8;

  /**
   * What the sheets of a workbook share.
   *
   * @param uncalculated whether the workbook asks to be calculated when it is opened
   */
  record Contents(List<Cell> strings, List<NumberStyle> styles, boolean uncalculated) {}

  private final XmlPart xml;
  private final Contents contents;
  private final Allowance allowance;
  private final NavigableMap<Integer, Row> rows = new TreeMap<>();
  private int lastRow;

  private SheetReader(XmlPart xml, Contents contents, Allowance allowance) {
    this.xml = xml;
    this.contents = contents;
    this.allowance = allowance;
  }

  /**
   * Returns the rows that are not empty. A merged cell fills its first column, in all of its rows.
   */
  static Collection<Row> read(XmlPart xml, Contents contents, Allowance allowance)
      throws IOException {
    SheetReader sheet = new SheetReader(xml, contents, allowance);
    try {
      while (xml.next(0)) {
        if (xml.depth() == 3 && xml.name().equals("row")) {
          sheet.row();
        } else if (xml.name().equals("mergeCell")) {
          sheet.merge(xml.attribute("ref").split(":", 2));
        }
      }
    } catch (NumberFormatException e) {
      throw new IOException("a number near row " + sheet.lastRow + " is none", e);
    }
    return sheet.rows.values();
  }

  private void row() throws IOException {
    lastRow = xml.attribute("r").isEmpty() ? lastRow + 1 : Integer.parseInt(xml.attribute("r"));
    require(
        lastRow >= 1 && lastRow <= MAX_ROWS && !rows.containsKey(lastRow),
        "a row's number is wrong");
    List<Cell> cells = new ArrayList<>();
    int column = -1;
    for (int outer = xml.depth(); xml.next(outer); ) {
      if (xml.name().equals("c")) {
        column = xml.attribute("r").isEmpty() ? column + 1 : columnOf(xml.attribute("r"));
        Cell cell = cell();
        if (!cell.text().isEmpty()) {
          put(cells, column, cell);
        }
      }
    }
    if (!cells.isEmpty()) {
      allowance.spend(BYTES_A_ROW);
      rows.put(lastRow, new Row(lastRow, cells));
    }
  }

  private Cell cell() throws IOException {
    String type = xml.attribute("t");
    String style = xml.attribute("s");
    String value = "";
    String formula = null;
    for (int outer = xml.depth(); xml.next(outer); ) {
      switch (xml.name()) {
        case "v" -> value = xml.text();
        case "is" -> value = xml.richText();
        case "f" -> formula = xml.text();
        default -> {}
      }
    }
    // A program that cannot calculate stores nothing or 0, and asks Excel to calculate on opening.
    // A formula whose result is an empty text has the type str.
    if (formula != null
        && (value.isEmpty() ? !type.equals("str") : contents.uncalculated() && value.equals("0"))) {
      return allowance.keep(new Cell("=" + formula, Cell.Kind.UNCALCULATED, false));
    }
    if (value.isEmpty()) {
      return Cell.EMPTY;
    }
    int index = style.isEmpty() ? 0 : Integer.parseInt(style);
    NumberStyle format =
        index >= 0 && index < contents.styles().size()
            ? contents.styles().get(index)
            : NumberStyle.GENERAL;
    return switch (type) {
      case "s" -> shared(Integer.parseInt(value.strip()), format);
      case "b" ->
          allowance.keep(Cell.text(value.equals("0") || value.equals("false") ? "FALSE" : "TRUE"));
      case "", "n" -> allowance.keep(number(Double.parseDouble(value), format));
      default -> allowance.keep(format.show(Cell.text(value)));
    };
  }

  private Cell shared(int index, NumberStyle format) throws IOException {
    require(index >= 0 && index < contents.strings().size(), "a cell names a text that is missing");
    Cell stored = contents.strings().get(index);
    Cell shown = format.show(stored);
    return shown.equals(stored) ? stored : allowance.keep(shown);
  }

  private static Cell number(double value, NumberStyle format) throws IOException {
    require(Double.isFinite(value), "a cell's number is too large");
    return format.show(value);
  }

  private void merge(String[] corners) throws IOException {
    String far = corners[corners.length - 1];
    int top = rowOf(corners[0]);
    int left = columnOf(corners[0]);
    int right = columnOf(far);
    require(top <= rowOf(far) && left <= right, "a merged cell's corners are wrong");
    Row first = rows.get(top);
    Cell shown =
        first == null || left >= first.cells().size() ? Cell.EMPTY : first.cells().get(left);
    Cell repeated =
        shown.text().isEmpty() ? Cell.EMPTY : new Cell(shown.text(), shown.kind(), true);
    for (Row row : rows.subMap(top, true, rowOf(far), true).values()) {
      // This also bounds the work that merged cells which overlap could make.
      allowance.spend(BYTES_A_PLACE + Math.min(right - left, row.cells().size()));
      if (row.number() != top) {
        put(row.cells(), left, repeated);
      }
      // LibreOffice keeps the text of the cells that a merged one hides.
      for (int column = left + 1; column <= right && column < row.cells().size(); column++) {
        row.cells().set(column, Cell.EMPTY);
      }
    }
  }

  private void put(List<Cell> cells, int column, Cell cell) throws IOException {
    require(column < MAX_COLUMNS, "a row has too many cells");
    allowance.spend(BYTES_A_PLACE * Math.max(1L, column + 1L - cells.size()));
    while (cells.size() <= column) {
      cells.add(Cell.EMPTY);
    }
    cells.set(column, cell);
  }

  /** Returns the index of the column in a reference such as {@code AB12}. */
  private static int columnOf(String reference) throws IOException {
    int letters = letters(reference);
    require(letters >= 1 && letters <= 3, "a cell's reference is wrong");
    int column = 0;
    for (int i = 0; i < letters; i++) {
      column = 26 * column + reference.charAt(i) - 'A' + 1;
    }
    return column - 1;
  }

  private static int rowOf(String reference) {
    return Integer.parseInt(reference.substring(letters(reference)));
  }

  private static int letters(String reference) {
    int count = 0;
    while (count < reference.length()
        && reference.charAt(count) >= 'A'
        && reference.charAt(count) <= 'Z') {
      count++;
    }
    return count;
  }

  private static void require(boolean condition, String fault) throws IOException {
    if (!condition) {
      throw new IOException(fault);
    }
  }
}
