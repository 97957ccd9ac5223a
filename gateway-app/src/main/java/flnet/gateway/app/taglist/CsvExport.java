package flnet.gateway.app.taglist;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.QuoteStrategy;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import java.io.IOException;
import java.io.Writer;
import java.util.Map;

/** Writes tags as CSV that Excel opens with a double click. */
final class CsvExport {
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

  static void write(TagMap tags, Writer out) throws IOException {
    // Without the byte order mark, Excel reads the file in the machine's code page.
    out.write(0xFEFF);
    CsvWriter csv = CsvWriter.builder().quoteStrategy(OTHER_SEPARATORS).build(out);
    csv.writeRecord(Columns.EXPORTED);
    for (Tag tag : tags.tags()) {
      Map<String, Object> keys = TagKeys.of(tag);
      keys.put(Columns.NAME, tag.pathText());
      if (keys.remove(Columns.WRITE_VIA) instanceof Map<?, ?> via) {
        via.forEach((key, value) -> keys.put(Columns.WRITE_VIA + "." + key, value));
      }
      csv.writeRecord(
          Columns.EXPORTED.stream().map(column -> cell(keys.getOrDefault(column, ""))).toList());
    }
    csv.flush();
  }

  private static String cell(Object value) {
    return value instanceof String text ? CellText.write(text) : HoconWriter.value(value);
  }
}
