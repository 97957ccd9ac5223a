package flnet.gateway.app.taglist;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.QuoteStrategy;
import flnet.gateway.core.Internal;
import flnet.gateway.core.tag.Tag;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;

/** Writes tags as CSV that Excel opens with a double click. */
@Internal
public final class CsvExport {
  /**
   * Quotes a cell with a semicolon or a tab. Excel in some regions splits at those, and the rest
   * would be a new cell that lacks the apostrophe against formulas.
   */
  private static final QuoteStrategy OTHER_SEPARATORS =
      new QuoteStrategy() {
        @Override
        public boolean quoteValue(int line, int column, String value) {
          return value.indexOf(';') >= 0 || value.indexOf('\t') >= 0;
        }
      };

  private CsvExport() {}

  /**
   * Begins a CSV file for a spreadsheet. Each cell of users' text must pass {@link CellText#write}.
   */
  public static CsvWriter begin(Writer out) throws IOException {
    // Without the byte order mark, Excel reads the file in the machine's code page.
    out.write(0xFEFF);
    return CsvWriter.builder().quoteStrategy(OTHER_SEPARATORS).build(out);
  }

  static void write(ExportTable table, Writer out) throws IOException {
    CsvWriter csv = begin(out);
    csv.writeRecord(table.columns());
    for (Tag tag : table.tags()) {
      List<String> cells = new ArrayList<>();
      for (Object value : table.row(tag)) {
        cells.add(
            value instanceof String text
                ? CellText.write(text, cells.isEmpty())
                : HoconWriter.value(value));
      }
      csv.writeRecord(cells);
    }
    csv.flush();
  }
}
