package flnet.gateway.app.taglist;

import flnet.gateway.app.config.TagReader;
import flnet.gateway.app.config.hocon.Block;
import flnet.gateway.app.config.hocon.Field;
import flnet.gateway.app.config.hocon.Hocon;
import flnet.gateway.app.config.hocon.Value;
import flnet.gateway.app.config.text.Literals;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.config.text.Spelling;
import flnet.gateway.app.sheet.Cell;
import flnet.gateway.app.sheet.Dialect;
import flnet.gateway.core.tag.TagType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Turns the cells of one row into a tag's keys, as a configuration file would give them. It leaves
 * out {@code at}.
 */
final class RowReader {
  private static final Set<String> WHOLE_NUMBERS =
      Set.of(
          "area",
          "word",
          "bit",
          "node",
          "word-block",
          "byte-block",
          "count",
          "length",
          "alarm.severity");
  private static final Pattern OMRON_BIT = Pattern.compile("\\d+[.,](0\\d|1[0-5])");
  private static final Pattern FORMULA_ERROR =
      Pattern.compile("#N/A|#NAME\\?|#(?:REF|VALUE|DIV/0|NUM|NULL|SPILL|CALC)!");
  private static final Set<String> READ = Set.of("r", "ro", "read", "readonly", "読");
  private static final Set<String> WRITE =
      Set.of("r/w", "rw", "w", "wo", "read/write", "readwrite", "write", "writeonly", "読み書き");

  private static final int MAX_REMEMBERED = 10_000;

  // A long list repeats a few types and ranges, and each is parsed once.
  private final Map<String, Optional<TypeCell>> types = new HashMap<>();
  private final Map<String, Value> ranges = new HashMap<>();

  private final Dialect dialect;
  private final Problems problems;

  RowReader(Dialect dialect, Problems problems) {
    this.dialect = dialect;
    this.problems = problems;
  }

  /**
   * Returns a row's keys. A cell with an error is reported, and is {@link Value.Missing#BROKEN}.
   *
   * @param implied gives the type that the row's address has if the row names none; null if that is
   *     not known
   */
  Block read(ListRow row, Supplier<@Nullable TagType> implied) {
    Block keys = new Block();
    Block via = new Block();
    Block alarm = new Block();
    ListCell typeCell = row.get("type");
    TypeCell type =
        typeCell == null ? null : remembered(types, typeCell.text(), TypeCell::parse).orElse(null);
    row.cells()
        .forEach(
            (column, cell) -> {
              if (column.startsWith(Columns.WRITE_VIA)) {
                writeVia(column, cell, via);
                keys.put(Columns.WRITE_VIA, via, cell.place());
              } else if (column.startsWith(Columns.ALARM)) {
                alarm.put(
                    column.substring(Columns.ALARM.length() + 1),
                    value(column, cell),
                    cell.place());
                keys.put(Columns.ALARM, alarm, cell.place());
              } else if (column.equals(Columns.DESCRIPTION)
                  ? row.has(Columns.NAME)
                  : TagReader.KEYS.contains(column) && !column.equals(Columns.AT)) {
                keys.put(column, value(column, cell), cell.place());
              }
            });
    if (typeCell != null && type != null) {
      keys.put("type", new Value.Text(type.type().key()), typeCell.place());
      size("length", type.length(), typeCell, keys);
      size("count", type.count(), typeCell, keys);
    }
    ListCell initial = row.get("initial");
    if (initial != null) {
      boolean string = type != null && type.type() == TagType.STRING;
      keys.put(
          "initial",
          guarded("initial", initial, () -> initial(initial, string, keys.get("count") != null)),
          initial.place());
    }
    ends(row, keys);
    KepwareScaling.apply(row, this::decimal, keys, problems);
    if (keys.get("scale") != null || keys.get("offset") != null || keys.get("range") != null) {
      dropIdleScaling(typeCell == null ? implied.get() : type == null ? null : type.type(), keys);
    }
    return keys;
  }

  /** Returns whether the row's access cell asks for writes. */
  boolean wantsWrites(ListRow row) {
    ListCell cell = row.get(Columns.ACCESS);
    String access = cell == null ? "r" : Spelling.squeezed(cell.text());
    if (cell != null && !READ.contains(access) && !WRITE.contains(access)) {
      problems.error(cell.place(), cell.named(Columns.ACCESS) + "is unknown; write R or R/W");
    }
    return WRITE.contains(access);
  }

  /**
   * Reports the cells that show no value, or less than they hold. Returns false if the row cannot
   * be read.
   */
  boolean checkShown(ListRow row) {
    boolean readable = true;
    for (ListCell cell : row.cells().values()) {
      if (cell.source().kind() == Cell.Kind.UNCALCULATED) {
        problems.error(
            cell.place(),
            cell.named("the cell")
                + "is a formula whose result is not stored; open the workbook in Excel or LibreOffice, recalculate it, and save it");
        readable = false;
      } else if (cell.text().startsWith("#")
          && !row.layout().isKeyed()
          && FORMULA_ERROR.matcher(cell.text()).matches()) {
        problems.error(
            cell.place(),
            cell.named("the cell")
                + "is the error of a formula; correct the formula, or empty the cell");
        readable = false;
      } else if (cell.source().kind() == Cell.Kind.ROUNDED) {
        problems.warning(
            cell.place(),
            cell.named("the cell")
                + "is read as it shows, and has more digits; show them all if they count");
      }
    }
    return readable;
  }

  private void writeVia(String column, ListCell cell, Block via) {
    if (!column.equals(Columns.WRITE_VIA)) {
      String key = column.substring(Columns.WRITE_VIA.length() + 1);
      via.put(key, value(key, cell), cell.place());
      return;
    }
    for (String pair : Spelling.plain(cell.text()).replaceAll("[{}]", "").split("[,;\n]", 0)) {
      String[] keyAndValue = pair.split("[=:]", 2);
      String value = keyAndValue.length == 2 ? keyAndValue[1].strip() : "";
      via.put(keyAndValue[0].strip(), new Value.Text(value), cell.place());
    }
  }

  private Value value(String key, ListCell cell) {
    return guarded(
        key,
        cell,
        () ->
            switch (key) {
              case "scale",
                  "offset",
                  "history-deadband",
                  "alarm.low-low",
                  "alarm.low",
                  "alarm.high",
                  "alarm.high-high",
                  "alarm.deadband" ->
                  new Value.Text(decimal(cell));
              case "poll", "revert-after", "alarm.delay" -> new Value.Text(time(cell.text()));
              case "range" -> remembered(ranges, cell.text(), this::range);
              default ->
                  new Value.Text(WHOLE_NUMBERS.contains(key) ? whole(key, cell) : cell.text());
            });
  }

  private static <T> T remembered(Map<String, T> known, String text, Function<String, T> parser) {
    if (known.size() == MAX_REMEMBERED) {
      known.clear();
    }
    return known.computeIfAbsent(text, parser);
  }

  private Value guarded(String key, ListCell cell, Supplier<Value> reader) {
    try {
      return reader.get();
    } catch (IllegalArgumentException e) {
      problems.error(cell.place(), cell.named(key) + e.getMessage());
      return Value.Missing.BROKEN;
    }
  }

  private String whole(String key, ListCell cell) {
    String text = cell.text();
    if (text.length() < 10 && !Spelling.has(text, c -> c < '0' || c > '9')) {
      return text;
    }
    if (key.equals("word") || key.endsWith("-block")) {
      if (OMRON_BIT.matcher(Spelling.plain(text)).matches()) {
        throw new IllegalArgumentException(
            "may be an Omron bit as well as a word; write a word with no decimals and its bit in the column bit, or use a column Address with --plc");
      }
      if (CellText.isRewritten(text)) {
        throw new IllegalArgumentException(CellText.RETYPE);
      }
    }
    return cell.source().isNumber() ? text.replaceFirst("\\.0+$", "") : dialect.whole(text);
  }

  private String decimal(ListCell cell) {
    return dialect.decimal(cell.text());
  }

  private Value number(ListCell cell) {
    return new Value.Text(Literals.number(decimal(cell)).toPlainString());
  }

  private String time(String text) {
    String time = Spelling.plain(text);
    int unit = time.length();
    while (unit > 0 && Character.isLetter(time.charAt(unit - 1))) {
      unit--;
    }
    String number = time.substring(0, unit);
    return (unit == time.length() ? dialect.whole(number) : dialect.decimal(number))
        + time.substring(unit);
  }

  private Value range(String text) {
    if (CellText.isRewritten(text)) {
      throw new IllegalArgumentException(CellText.RETYPE);
    }
    List<String> ends = dialect.ends(text);
    if (ends.size() != 2) {
      throw new IllegalArgumentException(
          "cannot be used: range is two numbers, the lower one first; write it like 0..5000");
    }
    return new Value.Items(ends.stream().map(dialect::decimal).toList());
  }

  private Value initial(ListCell cell, boolean string, boolean array) {
    if (!array) {
      return new Value.Text(string ? cell.text() : decimal(cell));
    }
    return string
        ? Hocon.list(cell.text())
        : new Value.Items(dialect.items(cell.text()).stream().map(dialect::decimal).toList());
  }

  /** Sets a size that the type's cell gives, which must agree with that size's own column. */
  private void size(String key, long size, ListCell type, Block keys) {
    if (size == 0) {
      return;
    }
    Field own = keys.get(key);
    Value value = new Value.Text(Long.toString(size));
    if (own != null && !own.value().equals(value)) {
      problems.error(
          type.place(),
          type.named("type")
              + "gives "
              + key
              + " "
              + size
              + ", and column "
              + own.place().column()
              + " gives another; correct one");
    }
    keys.put(key, value, type.place());
  }

  /** Makes a range of the columns Min and Max. */
  private void ends(ListRow row, Block keys) {
    ListCell min = row.get(Columns.MIN);
    ListCell max = row.get(Columns.MAX);
    if (min != null && max != null) {
      Value low = guarded(Columns.MIN, min, () -> number(min));
      Value high = guarded(Columns.MAX, max, () -> number(max));
      keys.put(
          "range",
          low instanceof Value.Text from && high instanceof Value.Text to
              ? new Value.Items(List.of(from.text(), to.text()))
              : Value.Missing.BROKEN,
          min.place());
      return;
    }
    ListCell only = min != null ? min : max;
    if (only != null) {
      problems.error(
          only.place(),
          Problems.quote(only.text())
              + " is one end of a range, and the other is missing; fill in both, or neither");
    }
  }

  /**
   * Sheets fill a column for every row, so a bit may have the scale 1 and the range 0 to 1. Those
   * say nothing.
   */
  private static void dropIdleScaling(@Nullable TagType type, Block keys) {
    if (type == null || type.isNumber()) {
      return;
    }
    Map.of("scale", "1", "offset", "0", "range", "0 1")
        .forEach(
            (key, idle) -> {
              Field field = keys.get(key);
              if (field != null && numbers(field.value()).replaceAll("\\.0+\\b", "").equals(idle)) {
                keys.put(key, Value.Missing.NULL, field.place());
              }
            });
  }

  private static String numbers(Value value) {
    return value instanceof Value.Items items
        ? String.join(" ", items.texts())
        : value instanceof Value.Text text ? text.text() : "";
  }
}
