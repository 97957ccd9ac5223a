package flnet.gateway.app.taglist;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import flnet.gateway.app.config.TagReader;
import flnet.gateway.app.config.text.Place;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.config.text.Spelling;
import flnet.gateway.app.config.text.UnreadableException;
import flnet.gateway.app.taglist.RowReader.Cell;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads a table of tags, a row at a time. Rows are numbered as a spreadsheet shows them. */
final class CsvImport {
  private static final int MAX_TITLE_ROWS = 100;

  /** A row that has this many known headings, and more than any other, is the header. */
  private static final int MIN_HEADINGS = 2;

  private record Header(Dialect dialect, int row, List<String> cells, long headings) {}

  private final String file;
  private final Problems problems;
  private final Header header;
  private final RowReader rows;

  /** For each column its key, or empty if it is not read. */
  private final List<String> keys = new ArrayList<>();

  private final List<String> labels = new ArrayList<>();
  private final Set<Integer> reportedColumns = new HashSet<>();
  private final List<Tag> tags = new ArrayList<>();
  private final Map<List<String>, Integer> tagRows = new HashMap<>();
  private final Map<List<String>, Integer> folderRows = new HashMap<>();

  private CsvImport(String file, Header header, Problems problems) {
    this.file = file;
    this.header = header;
    this.problems = problems;
    this.rows = new RowReader(header.dialect(), problems);
  }

  /**
   * Returns the tags of the rows that are right; the others are reported.
   *
   * @throws UnreadableException if the text is no table of tags
   */
  static TagMap read(String text, String file, Problems problems) {
    CsvImport table = new CsvImport(file, findHeader(text, file), problems);
    table.readHeader();
    int row = 0;
    try {
      for (CsvRecord record : records(text, table.header.dialect())) {
        if (++row > table.header.row()) {
          table.readRow(row, record.getFields());
        }
      }
    } catch (CsvParseException e) {
      throw new UnreadableException(
          new Place(file, 0),
          "row "
              + (row + 1)
              + " has a quote that is not closed, text after a closing quote, or too many cells; write a quote inside quotes as \"\"");
    }
    if (table.tags.isEmpty() && !problems.hasErrors()) {
      problems.warning(
          new Place(file, 0),
          "there is no tag below the header; check that the right sheet was saved");
    }
    return new TagMap(table.tags);
  }

  private static CsvReader<CsvRecord> records(String text, Dialect dialect) {
    boolean convertedTwice = text.startsWith("\r\r\n", text.indexOf('\r'));
    return CsvReader.builder()
        .fieldSeparator(dialect.separator)
        .skipEmptyLines(false)
        .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
        .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
        .allowUnclosedQuote(false)
        .trimWhitespacesAroundQuotes(dialect != Dialect.TABS)
        .ofCsvRecord(convertedTwice ? text.replace("\r\r\n", "\r\n") : text);
  }

  private static Header findHeader(String text, String file) {
    return Arrays.stream(Dialect.values())
        .flatMap(dialect -> candidates(text, dialect).stream())
        .filter(candidate -> candidate.headings() >= MIN_HEADINGS)
        .max(Comparator.comparingLong(Header::headings))
        .orElseThrow(
            () ->
                new UnreadableException(
                    new Place(file, 0),
                    "none of the first "
                        + MAX_TITLE_ROWS
                        + " rows is a header; add one that names the columns, like name,area,word,type"));
  }

  private static List<Header> candidates(String text, Dialect dialect) {
    List<Header> candidates = new ArrayList<>();
    try {
      Iterator<CsvRecord> records = records(text, dialect).iterator();
      while (candidates.size() < MAX_TITLE_ROWS && records.hasNext()) {
        List<String> cells = records.next().getFields();
        long headings =
            cells.stream().flatMap(cell -> Columns.named(cell).stream()).distinct().count();
        candidates.add(new Header(dialect, candidates.size() + 1, cells, headings));
      }
      return candidates;
    } catch (CsvParseException e) {
      // A wrong separator can break the quoting. If this separator is the right one, the error is
      // reported when the rows are read.
      return candidates;
    }
  }

  private void readHeader() {
    for (String cell : header.cells()) {
      String heading = Spelling.trim(cell);
      String key = Columns.named(heading).orElse("");
      labels.add(Columns.letters(keys.size()) + (key.isEmpty() ? "" : " (" + key + ")"));
      Place place = place(header.row(), keys.size());
      if (!key.isEmpty() && keys.contains(key)) {
        problems.error(
            place,
            "column " + Columns.letters(keys.indexOf(key)) + " is " + key + " too; remove one");
      } else if (key.isEmpty() && !heading.isEmpty() && !isNote(heading)) {
        unknownColumn(heading, place);
      }
      if (!heading.isEmpty()) {
        reportedColumns.add(keys.size());
      }
      keys.add(key);
    }
    if (!keys.contains(Columns.NAME)) {
      throw new UnreadableException(
          place(header.row(), 0),
          "the header has no column called name; add one with each tag's path, like Press/Force");
    }
  }

  /**
   * Reports an unknown heading. It gets only a warning, since sheets have columns of remarks, but
   * one that is close to a key is an error, since skipping that column would change every tag.
   */
  private void unknownColumn(String heading, Place place) {
    String unknown = "unknown column " + Problems.quote(heading);
    String skip = "start the heading with # if it is a note";
    Spelling.nearest(heading, Columns.KNOWN)
        .ifPresentOrElse(
            near ->
                problems.error(place, unknown + "; did you mean \"" + near + "\"? Else " + skip),
            () ->
                problems.warning(
                    place, unknown + " is skipped; name it after a tag key, or " + skip));
  }

  private void readRow(int row, List<String> texts) {
    if (texts.equals(header.cells())) {
      return;
    }
    Map<String, Cell> cells = new LinkedHashMap<>();
    int filled = 0;
    String first = "";
    for (int column = 0; column < texts.size(); column++) {
      String text = CellText.read(texts.get(column));
      if (text.isEmpty()) {
        continue;
      }
      first = filled++ == 0 ? text : first;
      if (column < keys.size() && !keys.get(column).isEmpty()) {
        cells.put(keys.get(column), new Cell(text, place(row, column)));
      } else if (reportedColumns.add(column)) {
        problems.error(
            place(row, column),
            Problems.quote(text)
                + " is in a column with no heading; add one, or put text with a separator in it in double quotes");
      }
    }
    if (!cells.isEmpty() && !(filled == 1 && isNote(first))) {
      readTag(row, cells);
    }
  }

  private void readTag(int row, Map<String, Cell> cells) {
    Cell name = cells.remove(Columns.NAME);
    if (name == null) {
      problems.error(
          place(row, keys.indexOf(Columns.NAME)),
          "the name is missing; add the tag's path, like Press/Force");
    } else {
      TagReader.checkCount(tags.size() + 1, name.place());
      rows.read(name, cells).filter(tag -> isNew(tag, name.place())).ifPresent(tags::add);
    }
  }

  private boolean isNew(Tag tag, Place place) {
    List<String> path = tag.path();
    if (tagRows.containsKey(path)) {
      problems.error(
          place,
          "tag "
              + tag.pathText()
              + " is defined twice, here and in row "
              + tagRows.get(path)
              + "; rename one");
      return false;
    }
    for (int depth = 1; depth <= path.size(); depth++) {
      List<String> start = path.subList(0, depth);
      Integer other = (depth < path.size() ? tagRows : folderRows).get(start);
      if (other != null) {
        problems.error(
            place,
            String.join("/", start)
                + " is both a tag and a folder, here and in row "
                + other
                + "; rename one");
        return false;
      }
    }
    for (int depth = 1; depth <= path.size(); depth++) {
      (depth < path.size() ? folderRows : tagRows)
          .putIfAbsent(path.subList(0, depth), place.line());
    }
    return true;
  }

  private static boolean isNote(String text) {
    return Spelling.plain(text).startsWith("#");
  }

  private Place place(int row, int column) {
    return new Place(
        file, row, column < labels.size() ? labels.get(column) : Columns.letters(column));
  }
}
