package flnet.gateway.app.taglist;

import flnet.gateway.app.config.text.Spelling;
import flnet.gateway.app.config.text.UnreadableException;
import flnet.gateway.app.sheet.Row;
import flnet.gateway.app.sheet.Sheet;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The row of a sheet that names its columns.
 *
 * @param row the row's number; 0 for CX-Programmer's list, which has no header
 * @param headings the text of each heading
 * @param columns for each heading its {@link Columns column}, or an empty text if it names none
 */
record Header(Sheet sheet, Origin origin, int row, List<String> headings, List<String> columns) {
  static final int MAX_ROW = 100;

  /** A header has at least this many known headings. */
  private static final int MIN_HEADINGS = 2;

  private static final List<String> CX_COLUMNS =
      List.of(Columns.NAME, "type", Columns.ADDRESS, Columns.DESCRIPTION);

  /** The names in CX-Programmer's column of types that no tag type has. */
  private static final Set<String> CX_OTHER_TYPES =
      Set.of("number", "timer", "counter", "ulintbcd");

  /**
   * Finds the header of the first table in the likeliest of these readings of one file or sheet.
   */
  static Optional<Header> find(List<Sheet> readings) {
    return best(readings.stream().flatMap(sheet -> first(sheet).stream()));
  }

  /** Returns the header of a further table, if a row below this header is one. */
  Optional<Header> next(Row below) {
    if (origin == Origin.CX_PROGRAMMER || hasNumberIn(below)) {
      return Optional.empty();
    }
    // The heading "word" is a type's name too, so it alone makes no header of a tag's row.
    return Optional.of(of(sheet, below))
        .filter(
            other ->
                other.hasNames()
                    && other.columns.stream()
                        .anyMatch(column -> Columns.isAddress(column) && !column.equals("word")));
  }

  /** Returns whether the header has what every tag needs, unlike that of a table of revisions. */
  boolean isComplete() {
    return hasNames() && hasAddresses();
  }

  boolean hasNames() {
    return columns.contains(Columns.NAME) || columns.contains(Columns.DESCRIPTION);
  }

  boolean hasAddresses() {
    return columns.stream().anyMatch(Columns::isAddress);
  }

  private long known() {
    return columns.stream().filter(Columns::isRead).distinct().count();
  }

  /**
   * Returns whether a row has a digit in one of this header's columns of addresses, as a tag's row
   * does and no header.
   */
  private boolean hasNumberIn(Row below) {
    for (int i = 0; i < columns.size(); i++) {
      if (Columns.isAddress(columns.get(i)) && Spelling.has(below.text(i), Character::isDigit)) {
        return true;
      }
    }
    return false;
  }

  /** Of equally likely headers, this returns the first. */
  private static Optional<Header> best(Stream<Header> candidates) {
    return candidates
        .filter(header -> header.known() >= MIN_HEADINGS)
        .max(Comparator.comparing(Header::isComplete).thenComparingLong(Header::known));
  }

  /** Returns the header with the most headings, unless one above it has tags of its own. */
  private static Optional<Header> first(Sheet sheet) {
    List<Row> top = top(sheet);
    Optional<Header> symbols = ofSymbols(sheet, top);
    if (symbols.isPresent()) {
      return symbols;
    }
    List<Header> candidates = top.stream().map(row -> of(sheet, row)).toList();
    return best(candidates.stream())
        .map(
            best ->
                candidates.stream()
                    .filter(other -> other.hasTagsAbove(best.row, top))
                    .findFirst()
                    .orElse(best));
  }

  /**
   * Returns whether this is the header of a table that has a tag in these rows, above row {@code
   * end}.
   */
  private boolean hasTagsAbove(int end, List<Row> rows) {
    return isComplete()
        && known() >= MIN_HEADINGS
        && rows.stream()
            .anyMatch(below -> below.number() > row && below.number() < end && hasNumberIn(below));
  }

  /** Returns the sheet as CX-Programmer's list, if its rows are symbols. */
  static Optional<Header> ofSymbols(Sheet sheet) {
    return ofSymbols(sheet, top(sheet));
  }

  private static Optional<Header> ofSymbols(Sheet sheet, List<Row> top) {
    List<Row> filled =
        top.stream()
            .filter(
                row -> row.cells().stream().anyMatch(cell -> !Spelling.trim(cell.text()).isEmpty()))
            .toList();
    return Optional.of(new Header(sheet, Origin.CX_PROGRAMMER, 0, CX_COLUMNS, CX_COLUMNS))
        .filter(
            header ->
                filled.stream().allMatch(Header::isCxSymbol)
                    && filled.stream().anyMatch(header::hasNumberIn));
  }

  private static List<Row> top(Sheet sheet) {
    List<Row> top = new ArrayList<>();
    try {
      for (Row row : sheet.rows()) {
        if (row.number() > MAX_ROW) {
          break;
        }
        top.add(row);
      }
      return top;
    } catch (UnreadableException e) {
      // A wrong separator can break the quoting. If this separator is the right one, the error is
      // reported when the rows are read.
      return top;
    }
  }

  /**
   * The heading "word" is a type's name too, so a heading in the next column rules a symbol out.
   */
  private static boolean isCxSymbol(Row row) {
    return (TypeCell.isType(row.text(1)) || CX_OTHER_TYPES.contains(Spelling.squeezed(row.text(1))))
        && Columns.named(row.text(2)).isEmpty();
  }

  private static Header of(Sheet sheet, Row row) {
    List<String> headings = row.cells().stream().map(cell -> Spelling.trim(cell.text())).toList();
    List<String> squeezed = headings.stream().map(Spelling::squeezed).toList();
    Origin origin = Origin.of(squeezed);
    List<String> columns =
        IntStream.range(0, headings.size())
            .mapToObj(
                i ->
                    Columns.WATCH.contains(headings.get(i))
                        ? headings.get(i)
                        : origin.column(squeezed.get(i)))
            .toList();
    return new Header(sheet, origin, row.number(), headings, columns);
  }
}
