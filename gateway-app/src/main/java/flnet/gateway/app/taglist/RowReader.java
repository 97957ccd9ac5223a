package flnet.gateway.app.taglist;

import flnet.gateway.app.config.TagReader;
import flnet.gateway.app.config.hocon.Block;
import flnet.gateway.app.config.hocon.Hocon;
import flnet.gateway.app.config.hocon.Value;
import flnet.gateway.app.config.text.Place;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.config.text.Spelling;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagType;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Turns the cells of one row into a tag, by the same rules as a configuration file. */
final class RowReader {
  private static final Set<String> WHOLE_NUMBERS =
      Set.of("area", "word", "bit", "node", "word-block", "byte-block", "count", "length");

  /** One cell that is not empty. */
  record Cell(String text, Place place) {}

  private final Dialect dialect;
  private final Problems problems;

  RowReader(Dialect dialect, Problems problems) {
    this.dialect = dialect;
    this.problems = problems;
  }

  /** Returns a row's tag, or empty after reporting its errors. {@code cells} lacks the name. */
  Optional<Tag> read(Cell name, Map<String, Cell> cells) {
    Block keys = new Block();
    Block via = new Block();
    cells.forEach(
        (column, cell) -> {
          if (column.startsWith(Columns.WRITE_VIA)) {
            writeVia(column, cell, via);
            keys.put(Columns.WRITE_VIA, via, cell.place());
          } else {
            keys.put(column, value(column, cell, cells), cell.place());
          }
        });
    List<String> path =
        Arrays.stream(Spelling.composed(name.text()).split("/", -1)).map(Spelling::trim).toList();
    return TagReader.read(path, keys, name.place(), problems);
  }

  private void writeVia(String column, Cell cell, Block via) {
    if (!column.equals(Columns.WRITE_VIA)) {
      String key = column.substring(Columns.WRITE_VIA.length() + 1);
      via.put(key, value(key, cell, Map.of()), cell.place());
      return;
    }
    for (String pair : Spelling.plain(cell.text()).replaceAll("[{}]", "").split("[,;\n]", 0)) {
      String[] keyAndValue = pair.split("[=:]", 2);
      String value = keyAndValue.length == 2 ? keyAndValue[1].strip() : "";
      via.put(keyAndValue[0].strip(), new Value.Text(value), cell.place());
    }
  }

  private Value value(String key, Cell cell, Map<String, Cell> row) {
    String text = cell.text();
    try {
      return switch (key) {
        case "scale", "offset" -> new Value.Text(dialect.decimal(text));
        case "poll" -> new Value.Text(poll(text));
        case "range" -> numbers(text);
        case "initial" -> initial(text, row);
        default -> new Value.Text(WHOLE_NUMBERS.contains(key) ? dialect.whole(text) : text);
      };
    } catch (IllegalArgumentException e) {
      problems.error(cell.place(), key + " " + Problems.quote(text) + " " + e.getMessage());
      return Value.Missing.BROKEN;
    }
  }

  private String poll(String text) {
    String time = Spelling.plain(text);
    int unit = time.length();
    while (unit > 0 && Character.isLetter(time.charAt(unit - 1))) {
      unit--;
    }
    String number = time.substring(0, unit);
    return (unit == time.length() ? dialect.whole(number) : dialect.decimal(number))
        + time.substring(unit);
  }

  private Value numbers(String text) {
    return new Value.Items(dialect.items(text).stream().map(dialect::decimal).toList());
  }

  private Value initial(String text, Map<String, Cell> row) {
    Cell type = row.get("type");
    boolean string = type != null && Spelling.plain(type.text()).equals(TagType.STRING.key());
    if (row.containsKey("count")) {
      return string ? Hocon.list(text) : numbers(text);
    }
    return new Value.Text(string ? text : dialect.decimal(text));
  }
}
