package flnet.gateway.app.config.hocon;

import com.typesafe.config.ConfigUtil;
import flnet.gateway.app.config.hocon.Deferred.Overlay;
import flnet.gateway.app.config.hocon.Deferred.Reference;
import flnet.gateway.app.config.hocon.Expression.Substitution;
import flnet.gateway.app.config.hocon.Value.Missing;
import flnet.gateway.app.config.text.Place;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.config.text.Spelling;
import flnet.gateway.app.config.text.UnreadableException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the fields of one file into a block. A block that is opened again grows in place. */
final class Parser {
  private static final Set<String> PROSE_KEYS = Set.of("description", "unit", "name", "initial");

  private final Hocon document;
  private final Path file;
  private final Cursor cursor;
  private final Scanner scanner;
  private final Problems problems;
  private final List<String> scope;

  /** The keys from the root down to the field that is being read. */
  private final List<String> path;

  /** Where a missing brace is blamed: the first block closed at less than its own indent. */
  private @Nullable Place suspect;

  private boolean empty = true;

  Parser(Hocon document, Path file, String text, List<String> scope) {
    this.document = document;
    this.file = file;
    this.cursor = new Cursor(text, file.toString());
    this.problems = document.problems;
    this.scanner = new Scanner(cursor, problems);
    this.scope = List.copyOf(scope);
    this.path = new ArrayList<>(scope);
  }

  void readInto(Block block) {
    // A CSV file is refused whole, since each of its cells would be an error in HOCON.
    if (file.toString().toLowerCase(Locale.ROOT).endsWith(".csv")) {
      throw new UnreadableException(
          new Place(file.toString(), 0),
          "a spreadsheet is no configuration; convert it with \"flnet-gateway tags import\", and include the result");
    }
    cursor.skipBlank();
    if (cursor.peek() == '{') {
      braces(block);
      cursor.skipBlank();
    } else {
      fields(block);
    }
    if (cursor.peek() != Cursor.END) {
      throw new UnreadableException(
          cursor.place(), "there is one } too many here or above; remove it, or add its {");
    }
  }

  private void braces(Block block) {
    Place opened = cursor.place();
    int indent = cursor.indent();
    cursor.advance();
    fields(block);
    if (cursor.peek() == Cursor.END) {
      throw new UnreadableException(
          suspect == null ? opened : suspect, "this { has no closing }; add it");
    }
    if (suspect == null && cursor.indent() < indent) {
      suspect = opened;
    }
    cursor.advance();
  }

  private void fields(Block block) {
    for (cursor.skipBlank();
        cursor.peek() != '}' && cursor.peek() != Cursor.END;
        cursor.skipBlank()) {
      empty = false;
      if (!cursor.take(",") && !include(block)) {
        field(block);
      }
    }
  }

  private boolean include(Block block) {
    char after = cursor.peek("include".length());
    if (!cursor.sees("include") || !(Spelling.isSpace(after) || after == '"')) {
      return false;
    }
    Place place = cursor.place();
    cursor.take("include");
    cursor.skipSpaces();
    Expression target = scanner.expression(false);
    if (target != null && document.rules.wanted().test(path)) {
      document.includes.read(
          target.source(),
          file,
          place,
          (included, text) -> {
            document.rules.included().accept(included);
            Parser inner = new Parser(document, included, text, path);
            inner.readInto(block);
            if (inner.empty) {
              problems.warning(
                  place,
                  "the included file "
                      + included
                      + " is empty, or has only comments; a failed \"tags import FILE > ...\" empties a file, so use --output, or else remove the include");
            }
          });
    }
    return true;
  }

  private void field(Block block) {
    Place place = cursor.place();
    String source = scanner.keySource();
    boolean cutByComment = cursor.seesComment() && !Spelling.isSpace(cursor.peek(-1));
    cursor.skipBlank();
    boolean append = cursor.take("+=");
    if (source.isEmpty()
        || cutByComment
        || !(append || cursor.take("=") || cursor.take(":") || cursor.peek() == '{')) {
      notAField(source, cutByComment, place);
      return;
    }
    cursor.skipBlank();
    List<String> key = document.names(source, () -> scanner.path(source, place));
    // The value of a key that is wrong is still read, for its braces and its own errors.
    Block parent = key == null ? new Block() : block;
    List<String> names = key == null ? List.of(source) : key;
    path.addAll(names);
    Budget.checkNesting(path.size(), place);
    Field field = fieldOf(parent, names.get(0), place);
    for (String name : names.subList(1, names.size())) {
      field = fieldOf(open(field), name, place);
      field.followsDot |= source.contains("." + name);
    }
    assign(field, place, append, PROSE_KEYS.contains(names.get(names.size() - 1)));
    path.subList(path.size() - names.size(), path.size()).clear();
  }

  private void notAField(String source, boolean cutByComment, Place place) {
    String found = Problems.quote(source.isEmpty() ? String.valueOf(cursor.peek()) : source);
    if (cutByComment) {
      throw new UnreadableException(
          place,
          "a comment starts in the middle of the key "
              + found
              + "; put a name with # or // in double quotes");
    }
    if (source.chars().anyMatch(c -> "＝：｛｝，＃".indexOf(c) >= 0)) {
      throw new UnreadableException(
          place, found + " has full-width punctuation; type = { } , and # in ASCII");
    }
    if (source.isEmpty() || (cursor.place().equals(place) && "[]".indexOf(cursor.peek()) >= 0)) {
      throw new UnreadableException(
          place,
          "a key and = are expected at "
              + found
              + "; write key = value, and a name with brackets in double quotes");
    }
    problems.error(
        place,
        Character.isDigit(source.charAt(0))
            ? found
                + " stands alone after a comma; write numbers like 1024 and 0.5, and lists like [1, 2]"
            : found + " has no value; write key = value, and text with a comma in double quotes");
  }

  private Field fieldOf(Block block, String name, Place place) {
    Field field = block.fields.get(name);
    if (field == null) {
      document.budget.spendKeys(1, place);
      field = new Field(Missing.UNDEFINED, place);
      field.implied = true;
      block.fields.put(name, field);
    }
    return field;
  }

  /** Returns the block that takes this field's further keys, and makes one if there is none. */
  private static Block open(Field field) {
    Value latest = field.value instanceof Overlay overlay ? overlay.over : field.value;
    if (latest instanceof Block block) {
      return block;
    }
    Block block = new Block();
    block.afresh = !(latest instanceof Deferred) && latest != Missing.UNDEFINED;
    field.value = field.value instanceof Deferred ? new Overlay(field.value, block, false) : block;
    return block;
  }

  /** Reads a value, which may be several pieces on one line: {@code ${template} { word = 4 }}. */
  private void assign(Field field, Place place, boolean append, boolean prose) {
    boolean amendsTemplate = field.value instanceof Reference && cursor.peek() == '{';
    Place earlier = field.implied || amendsTemplate || !field.isSet() ? null : field.place;
    int start = cursor.position();
    boolean blocks = false;
    boolean plain = false;
    while (",}\n\0".indexOf(cursor.peek()) < 0 && !cursor.seesComment()) {
      if (cursor.peek() == '{') {
        blocks = true;
        braces(open(field));
      } else {
        Expression expression = scanner.expression(prose);
        plain |= expression == null || !expression.bare();
        if (expression != null && append) {
          expression = appended(expression);
        }
        if (expression != null && amends(expression)) {
          earlier = null;
        }
        set(field, expression);
      }
      cursor.skipSpaces();
    }
    if (blocks && (plain || append)) {
      problems.error(
          place, "a block and other text run together; put a comma or a new line between two keys");
      field.value = Missing.BROKEN;
    } else if (cursor.position() == start) {
      problems.error(place, "the value after = is missing; add it, or remove the key");
      field.value = Missing.BROKEN;
    }
    field.implied = false;
    field.place = place;
    field.earlier = earlier == null ? field.earlier : earlier;
  }

  private void set(Field field, @Nullable Expression expression) {
    if (expression == null) {
      field.value = Missing.BROKEN;
    } else if (expression.substitutions().isEmpty()) {
      field.value = document.constant(expression);
    } else {
      Value reference = new Reference(expression, scope);
      field.value =
          field.value == Missing.UNDEFINED ? reference : new Overlay(field.value, reference, true);
    }
  }

  /** Whether the value builds on the key's earlier one, or may leave it standing. */
  private boolean amends(Expression expression) {
    for (Substitution each : expression.substitutions()) {
      if (each.optional() || each.path().equals(path)) {
        return true;
      }
    }
    return false;
  }

  /** HOCON defines {@code a += b} as {@code a = ${?a} [b]}. */
  private Expression appended(Expression item) {
    List<Substitution> substitutions = new ArrayList<>(item.substitutions());
    substitutions.add(new Substitution(List.copyOf(path), true));
    String source = "${?" + ConfigUtil.joinPath(path) + "} [" + item.source() + "]";
    return new Expression(source, substitutions, false, item.place());
  }
}
