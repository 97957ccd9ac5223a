package flnet.gateway.app.taglist;

import flnet.gateway.app.config.text.Place;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.config.text.Spelling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Gives each row of a list its tag's path. It is told of every row before it is asked for any path,
 * since a name from a comment depends on the other comments.
 */
final class TagNames {
  /** Matches words that have a slash of their own: I/O, A/D, ON/OFF, mm/s. */
  private static final Pattern SLASHED_WORD =
      Pattern.compile(
          "(?<![\\p{Alnum}])(?:(?i:i/o|on/off|ok/ng|ac/dc|up/down|(?:mm|m|l|m3|kg|r)/(?:s|sec|min|h)(?![a-z]))|\\p{Alnum}/\\p{Alnum}(?![a-z\\d/]))|開/閉|入/切|正/逆");

  private static final Pattern LINE_BREAKS = Pattern.compile("\\p{Cc}+");

  private final Problems problems;

  /** How many rows take their name from each comment. */
  private final Map<String, Integer> comments = new HashMap<>();

  /** The folder and name cells of the rows that have a name. */
  private final Set<String> named = new HashSet<>();

  /** How many rows have each name of a spare. */
  private final Map<String, Integer> spares = new HashMap<>();

  private final Map<List<String>, Integer> tagRows = new HashMap<>();
  private final Map<List<String>, Integer> folderRows = new HashMap<>();

  TagNames(Problems problems) {
    this.problems = problems;
  }

  /** Returns the cell that names a row, which must have a name or a comment. */
  static ListCell cell(ListRow row) {
    return Objects.requireNonNull(
        row.has(Columns.NAME) ? row.get(Columns.NAME) : row.get(Columns.DESCRIPTION));
  }

  /** Notes a row that has a name or a comment. */
  void count(ListRow row) {
    if (readsLikeSpare(row)) {
      spares.merge(row.text(Columns.NAME), 1, Integer::sum);
    } else if (!row.has(Columns.NAME)) {
      comments.merge(fromComment(row), 1, Integer::sum);
    } else if (row.layout().has(Columns.DESCRIPTION)) {
      named.add(inFolder(row, row.text(Columns.NAME)));
    }
  }

  /** Ends the counting, and frees what no path will need. */
  void counted() {
    if (comments.isEmpty()) {
      named.clear();
    }
  }

  /**
   * Returns whether a row is a spare. In a {@link Layout#isKeyed keyed} list, a name that only one
   * row has is a tag's.
   */
  boolean isSpare(ListRow row) {
    if (!readsLikeSpare(row)) {
      return false;
    }
    if (!row.layout().isKeyed()
        || !row.has(Columns.NAME)
        || !RowAddresses.hasRingAddress(row)
        || spares.getOrDefault(row.text(Columns.NAME), 0) > 1) {
      return true;
    }
    ListCell name = cell(row);
    problems.warning(
        name.place(),
        name.named("the name")
            + "reads like a spare's, and makes a tag, since the list has tag keys for headings; empty the name and the comment to skip the row");
    return false;
  }

  /**
   * Returns a row's path. {@code address} is added to a name from a comment that other rows have
   * too.
   */
  List<String> path(ListRow row, String address) {
    List<String> path = new ArrayList<>();
    ListCell folder = row.get(Columns.FOLDER);
    if (folder != null) {
      path.addAll(split(folder, row.layout(), false));
    }
    ListCell name = cell(row);
    if (row.has(Columns.NAME)) {
      path.addAll(split(name, row.layout(), true));
      return path;
    }
    warnOfReplacedSlash(name);
    String comment = fromComment(row);
    boolean shared =
        comments.getOrDefault(comment, 0) > 1 || named.contains(inFolder(row, comment));
    path.add(shared ? comment + "_" + address.replace('/', '_') : comment);
    return path;
  }

  /**
   * Claims a path for a row, or reports the row that has it already, or has a tag where it needs a
   * folder.
   */
  boolean claim(List<String> path, Place place) {
    if (tagRows.containsKey(path)) {
      problems.error(
          place,
          "tag "
              + String.join("/", path)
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
    for (int depth = 1; depth < path.size(); depth++) {
      folderRows.putIfAbsent(path.subList(0, depth), place.line());
    }
    tagRows.put(path, place.line());
    return true;
  }

  private List<String> split(ListCell cell, Layout layout, boolean isName) {
    String text = Spelling.composed(cell.text());
    String separator = "/";
    if (!layout.hasPaths()) {
      warnOfReplacedSlash(cell);
      text = text.replace('/', '_').replace('\n', ' ');
      separator = isName && layout.origin() == Origin.KEPWARE ? "\\." : separator;
    } else if (text.indexOf('/') >= 0 && SLASHED_WORD.matcher(text).find()) {
      problems.warning(
          cell.place(),
          "the / in "
              + Problems.quote(text)
              + " ends a folder; if it is part of the name, write _ or the full-width ／ in its place");
    }
    return Arrays.stream(text.split(separator, -1)).map(Spelling::trim).toList();
  }

  private void warnOfReplacedSlash(ListCell cell) {
    if (cell.text().indexOf('/') >= 0) {
      problems.warning(
          cell.place(),
          Problems.quote(cell.text())
              + " is renamed to "
              + Problems.quote(cell.text().replace('/', '_'))
              + ", since a NodeId takes / for the end of a folder; for a folder, add a column Folder");
    }
  }

  /** Returns whether the name of a row that has one is that of a spare. */
  static boolean readsLikeSpare(ListRow row) {
    ListCell name = cell(row);
    return CellText.isSpare(name.text()) && !name.isExact();
  }

  private static String fromComment(ListRow row) {
    return Spelling.trim(
            LINE_BREAKS.matcher(Spelling.composed(row.text(Columns.DESCRIPTION))).replaceAll(" "))
        .replace('/', '_');
  }

  private static String inFolder(ListRow row, String name) {
    return row.has(Columns.FOLDER) ? row.text(Columns.FOLDER) + "/" + name : name;
  }
}
