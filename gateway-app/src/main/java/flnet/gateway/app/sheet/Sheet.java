package flnet.gateway.app.sheet;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import flnet.gateway.app.config.text.Place;
import flnet.gateway.app.config.text.UnreadableException;
import flnet.gateway.core.Internal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * A table.
 *
 * @param label how a message names the table: its file, and for a workbook the sheet
 * @param rows the rows in order, which can be gone through more than once; empty ones may be
 *     missing. The iterator throws {@link UnreadableException} at a row whose quotes are wrong.
 */
@Internal
public record Sheet(String label, Dialect dialect, Iterable<Row> rows) {
  /**
   * A copied line has at most as many cells as a spreadsheet has columns. The last one takes the
   * rest.
   */
  private static final int MAX_COLUMNS = 16_384;

  /** Returns a text as a table with each separator that it could have. */
  public static List<Sheet> readingsOf(String text, String file) {
    boolean convertedTwice = text.startsWith("\r\r\n", text.indexOf('\r'));
    String lines = convertedTwice ? text.replace("\r\r\n", "\r\n") : text;
    return Arrays.stream(Dialect.values())
        .map(dialect -> new Sheet(file, dialect, () -> new TextRows(lines, dialect, file)))
        .toList();
  }

  /**
   * Returns text that was copied from a program's table. It has tabs between its cells, and a quote
   * is text unless it encloses a whole cell.
   */
  public static Sheet copied(String text, String file) {
    return new Sheet(
        file,
        Dialect.TABS,
        () -> {
          AtomicInteger number = new AtomicInteger();
          return text.lines()
              .map(
                  line ->
                      new Row(
                          number.incrementAndGet(),
                          Arrays.stream(line.split("\t", MAX_COLUMNS))
                              .map(Sheet::unquoted)
                              .toList()))
              .iterator();
        });
  }

  private static Cell unquoted(String text) {
    String inner =
        text.length() > 1 && text.startsWith("\"") && text.endsWith("\"")
            ? text.substring(1, text.length() - 1)
            : "\"";
    return Cell.text(inner.replace("\"\"", "").contains("\"") ? text : inner.replace("\"\"", "\""));
  }

  private static final class TextRows implements Iterator<Row> {
    private final Iterator<CsvRecord> records;
    private final String file;
    private int number;

    TextRows(String text, Dialect dialect, String file) {
      this.file = file;
      records =
          CsvReader.builder()
              .fieldSeparator(dialect.separator)
              .skipEmptyLines(false)
              .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
              .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
              .allowUnclosedQuote(false)
              .trimWhitespacesAroundQuotes(dialect != Dialect.TABS)
              .ofCsvRecord(text)
              .iterator();
    }

    @Override
    public boolean hasNext() {
      try {
        return records.hasNext();
      } catch (CsvParseException e) {
        throw new UnreadableException(
            new Place(file, 0),
            "row "
                + (number + 1)
                + " has a quote that is not closed, text after a closing quote, or too many cells; write a quote inside quotes as \"\"");
      }
    }

    @Override
    public Row next() {
      List<String> fields = records.next().getFields();
      List<Cell> cells = new ArrayList<>(fields.size());
      for (String field : fields) {
        cells.add(field.isEmpty() ? Cell.EMPTY : Cell.text(field));
      }
      return new Row(++number, cells);
    }
  }
}
