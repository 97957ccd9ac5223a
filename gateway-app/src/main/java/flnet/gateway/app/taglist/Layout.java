package flnet.gateway.app.taglist;

import flnet.gateway.app.config.text.Place;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.config.text.Spelling;
import flnet.gateway.app.config.text.UnreadableException;
import flnet.gateway.app.sheet.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Decides which column of a list is read as what, and reports the headings that are wrong. */
final class Layout {
  /** Matches a heading whose column, if it were skipped, would change every value. */
  private static final Pattern ABOUT_VALUES =
      Pattern.compile(
          "(?<![a-z])(types?|formats?|(un)?signed|scales?|scaling)(?![a-z])|型|形式|種別|符号|小数");

  private static final Pattern WORD_START = Pattern.compile("(?<=\\p{Ll})(?=\\p{Lu})");
  private static final String MARK_AS_NOTE = "start the heading with # if it is a note";

  /** How many rows are looked at to tell whether a column holds the names of types. */
  private static final int SAMPLED_ROWS = 1000;

  private final Header header;
  private final List<String> columns;
  private final List<String> labels = new ArrayList<>();
  private final boolean keyed;

  /** Reads a header, or throws {@link UnreadableException} if no tag could be made under it. */
  Layout(Header header, Problems problems) {
    this.header = header;
    columns = new ArrayList<>(header.columns());
    keyed = isHeadedByKey(Columns.NAME) && (isHeadedByKey("area") || isHeadedByKey("node"));
    if (columns.contains("area")) {
      columns.replaceAll(column -> column.equals(Columns.ADDRESS) ? "word" : column);
    }
    for (int i = 0; i < columns.size(); i++) {
      String heading = header.headings().get(i).replaceAll("\\s+", " ");
      labels.add(
          Row.letters(i)
              + (Columns.isRead(columns.get(i))
                  ? " (" + (isKey(i) ? columns.get(i) : heading) + ")"
                  : ""));
    }
    if (!header.hasNames()) {
      throw new UnreadableException(
          place(header.row(), 0),
          "the header has no column called name; add one with each tag's name, like Force");
    }
    if (!header.hasAddresses()) {
      throw new UnreadableException(
          place(header.row(), 0),
          "the header has no column of addresses; call it Address or Device, or add the columns area and word");
    }
    checkRivals(problems);
    if (header.origin() == Origin.OWN) {
      checkUnknown(problems);
    }
  }

  Header header() {
    return header;
  }

  Origin origin() {
    return header.origin();
  }

  /** Returns what the column at this index is read as; empty if it is unknown. */
  String column(int index) {
    return index < columns.size() ? columns.get(index) : "";
  }

  boolean has(String column) {
    return columns.contains(column);
  }

  /**
   * Returns whether the list's headings are the tag keys {@code name} and {@code area} or {@code
   * node}. In such a list a lone spare makes a tag, and a second column for a key is skipped.
   */
  boolean isKeyed() {
    return keyed;
  }

  /**
   * Returns whether a slash in a name ends a folder, which it does only beside addresses in our own
   * form.
   */
  boolean hasPaths() {
    return has(Columns.AT) || has("area") || has("node");
  }

  Place place(int row, int index) {
    return new Place(
        header.sheet().label(),
        row,
        index < labels.size() ? labels.get(index) : Row.letters(index));
  }

  /** Returns the place in a row of the first of these columns that the list has. */
  Place place(int row, String... wanted) {
    return place(
        row,
        Arrays.stream(wanted)
            .mapToInt(columns::indexOf)
            .filter(index -> index >= 0)
            .findFirst()
            .orElse(0));
  }

  private boolean isHeadedByKey(String key) {
    return columns.contains(key)
        && header.headings().stream().map(Spelling::squeezed).anyMatch(key::equals);
  }

  private boolean isKey(int index) {
    String column = columns.get(index);
    return (Columns.KNOWN.contains(column) || column.equals(Columns.AT))
        && Spelling.squeezed(header.headings().get(index)).equals(Spelling.squeezed(column));
  }

  /** Reports two columns for one key. */
  private void checkRivals(Problems problems) {
    Map<String, Integer> firsts = new LinkedHashMap<>();
    List<Integer> order =
        IntStream.range(0, columns.size())
            .boxed()
            .sorted(Comparator.comparing(index -> !isKey(index)))
            .toList();
    for (int index : order) {
      String column = columns.get(index);
      if (!Columns.isRead(column)
          || (column.equals(Columns.DESCRIPTION) && origin().coversProgram())) {
        continue;
      }
      Integer other = firsts.getOrDefault(column, firsts.get(wholeOf(column)));
      if (other == null) {
        firsts.put(column, index);
        continue;
      }
      String both = "column " + Row.letters(other) + " is " + columns.get(other) + " too";
      String heading = Problems.quote(header.headings().get(index));
      if (keyed
          && isKey(other)
          && !isKey(index)
          && !column.equals("type")
          && !column.equals("scale")) {
        problems.warning(
            place(header.row(), index),
            heading + " is skipped, since " + both + "; remove it, or " + MARK_AS_NOTE);
        columns.set(index, Columns.NOTE);
      } else {
        problems.error(
            place(header.row(), index),
            heading
                + " is one column too many, since "
                + both
                + "; remove one, or "
                + MARK_AS_NOTE);
      }
    }
  }

  /** Returns the key that a column gives all or a part of. */
  private static String wholeOf(String column) {
    return switch (column) {
      case Columns.DEVICE, Columns.ADDRESS -> Columns.AT;
      case Columns.MIN, Columns.MAX -> "range";
      case Columns.ACCESS -> "writable";
      default -> column;
    };
  }

  /**
   * Reports unknown headings. Most get only a warning, since sheets have columns of remarks. One
   * that is close to a key, or is about types, is an error, since skipping it would change every
   * tag.
   */
  private void checkUnknown(Problems problems) {
    List<Integer> unknown =
        IntStream.range(0, columns.size())
            .filter(
                index ->
                    columns.get(index).isEmpty()
                        && !header.headings().get(index).isEmpty()
                        && !CellText.isNote(header.headings().get(index)))
            .boxed()
            .toList();
    int[] typeLead = unknown.isEmpty() ? new int[0] : typeLead(unknown);
    for (int index : unknown) {
      String heading = header.headings().get(index);
      String start = "unknown column " + Problems.quote(heading);
      Place place = place(header.row(), index);
      Optional<String> near = Spelling.nearest(heading, Columns.KNOWN);
      if (near.isPresent()) {
        problems.error(
            place, start + "; did you mean \"" + near.get() + "\"? Else " + MARK_AS_NOTE);
      } else if (typeLead[index] > 0
          || ABOUT_VALUES
              .matcher(Spelling.plain(WORD_START.matcher(heading).replaceAll(" ")))
              .find()) {
        problems.error(
            place,
            start
                + " seems to give types or scales, so skipping it would change every value; call it type or scale, or "
                + MARK_AS_NOTE);
      } else {
        String key =
            Columns.WATCH.stream()
                .filter(each -> Spelling.squeezed(each).equals(Spelling.squeezed(heading)))
                .findFirst()
                .orElse("");
        problems.warning(
            place,
            start
                + (key.isEmpty()
                    ? " is skipped; name it after a tag key, or "
                    : " is skipped; write exactly " + key + " to have it read, or ")
                + MARK_AS_NOTE);
      }
    }
  }

  /**
   * Returns for each column how many more of its cells are the name of a type than are anything
   * else.
   */
  private int[] typeLead(List<Integer> indexes) {
    int[] lead = new int[columns.size()];
    int sampled = 0;
    for (Row row : header.sheet().rows()) {
      if (row.number() <= header.row()) {
        continue;
      }
      if (header.next(row).isPresent()) {
        break;
      }
      for (int index : indexes) {
        String text = CellText.read(row.text(index));
        if (!text.isEmpty() && !CellText.isDash(text) && !CellText.isDitto(text)) {
          lead[index] += TypeCell.isType(text) ? 1 : -1;
        }
      }
      if (++sampled == SAMPLED_ROWS) {
        break;
      }
    }
    return lead;
  }
}
