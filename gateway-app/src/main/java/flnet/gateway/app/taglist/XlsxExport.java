package flnet.gateway.app.taglist;

import flnet.gateway.app.cli.CommandException;
import flnet.gateway.core.tag.Tag;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;

/**
 * Writes tags as a workbook. Its columns are formatted as text, so that Excel leaves what is typed
 * into them alone.
 */
final class XlsxExport {
  /** Excel refuses a workbook that has a longer cell. */
  private static final int MAX_CELL_CHARS = 32_767;

  /** The columns that hold numbers, and so are not formatted as text. */
  private static final Set<String> NUMBERS =
      Set.of("area", "word", "bit", "node", "count", "length", "scale", "offset", "write-via.node");

  /** Matches a number that Excel shows with all of its digits. A longer one is written as text. */
  private static final Pattern SHORT_NUMBER = Pattern.compile("-?[\\d.]{1,9}");

  /**
   * Matches a character that XML cannot hold, and an underscore that would be read as the start of
   * such a character's escape.
   */
  private static final Pattern NEEDS_ESCAPE =
      Pattern.compile("[\\x00-\\x08\\x0B-\\x1F\\uFFFE\\uFFFF]|_(?=x\\p{XDigit}{4})");

  private static final int ROWS_A_FLUSH = 1000;

  private XlsxExport() {}

  /** Writes the workbook, or throws {@link CommandException} if a cell is too long for one. */
  static void write(ExportTable table, OutputStream out) throws IOException {
    Workbook book = new Workbook(out, "flnet-gateway", null);
    Worksheet sheet = book.newWorksheet("Tags");
    List<String> columns = table.columns();
    for (int column = 0; column < columns.size(); column++) {
      String key = columns.get(column);
      sheet.width(
          column,
          key.equals(Columns.NAME) || key.equals(Columns.DESCRIPTION)
              ? 36
              : key.equals(Columns.AT) ? 20 : Math.max(11, key.length() + 2));
      if (!NUMBERS.contains(key)) {
        sheet.style(column).format("@").set();
      }
      sheet.value(0, column, key);
      sheet.style(0, column).bold().set();
    }
    sheet.freezePane(1, 1);
    int row = 0;
    for (Tag tag : table.tags()) {
      List<Object> cells = table.row(tag);
      row++;
      for (int column = 0; column < cells.size(); column++) {
        Object value = cells.get(column);
        String text =
            value instanceof String own
                ? CellText.writeTyped(own, column == 0)
                : HoconWriter.value(value);
        if (text.length() > MAX_CELL_CHARS) {
          throw CommandException.badInput(
              "The "
                  + columns.get(column)
                  + " of the tag "
                  + tag.pathText()
                  + " is longer than the 32,767 characters of a workbook's cell. Export to a .csv file, or shorten it.");
        }
        if (NUMBERS.contains(columns.get(column)) && SHORT_NUMBER.matcher(text).matches()) {
          sheet.value(row, column, new BigDecimal(text));
        } else if (!text.isEmpty()) {
          sheet.value(
              row,
              column,
              NEEDS_ESCAPE
                  .matcher(text)
                  .replaceAll(
                      found ->
                          String.format(Locale.ROOT, "_x%04X_", (int) found.group().charAt(0))));
          sheet.style(row, column).format("@").set();
        }
      }
      if (row % ROWS_A_FLUSH == 0) {
        sheet.flush();
      }
    }
    book.finish();
  }
}
