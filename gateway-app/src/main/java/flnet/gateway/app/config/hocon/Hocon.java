package flnet.gateway.app.config.hocon;

import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigUtil;
import flnet.gateway.app.config.text.Place;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.config.text.UnreadableException;
import flnet.gateway.core.Internal;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads one document with its includes, and writes keys and text that it reads back unchanged. */
@Internal
public final class Hocon {
  private static final int MAX_REMEMBERED = 20_000;
  private static final Pattern BARE_WORD = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_-]*");
  private static final Pattern RESERVED = Pattern.compile("(include|null|true|false).*");
  private static final Pattern LIKE_A_DRIVE = Pattern.compile(":(?=\\\\[tnbfr])");

  /**
   * What the reader of a document knows about its keys.
   *
   * @param defaultLists for each key whose default is a list, the items that {@code +=} adds to
   * @param wanted tells from its path whether a key will be read. Below any other, no include is
   *     followed and no value is resolved.
   * @param included is told of each included file that is read
   */
  public record Rules(
      Map<String, List<String>> defaultLists,
      Predicate<List<String>> wanted,
      Consumer<Path> included) {
    static final Rules PLAIN = new Rules(Map.of(), path -> true, file -> {});
  }

  final Rules rules;
  final Problems problems;
  final Budget budget = new Budget();
  final Includes includes;

  // A large tag map repeats a few thousand keys and values. Each is parsed and stored once.
  private final Map<String, List<String>> keys = new HashMap<>();
  private final Map<String, Value> constants = new HashMap<>();

  private Hocon(Path file, Problems problems, Rules rules) {
    this.rules = rules;
    this.problems = problems;
    this.includes = new Includes(file, problems, budget);
  }

  /**
   * Reads {@code text} as the content of {@code file}. A value with an error is reported, and is
   * {@link Value.Missing#BROKEN} in the tree.
   *
   * @throws UnreadableException if the structure is unclear, or past a limit
   */
  public static Block read(String text, Path file, Problems problems) {
    return read(text, file, problems, Rules.PLAIN);
  }

  /** Reads a document as the other method does, by these rules. */
  public static Block read(String text, Path file, Problems problems, Rules rules) {
    Hocon document = new Hocon(file, problems, rules);
    Block root = new Block();
    document.budget.spendText(text.length(), new Place(file.toString(), 0));
    new Parser(document, file, text, List.of()).readInto(root);
    new Resolver(root, problems, document.budget, rules).resolve();
    return root;
  }

  /** Writes a name as a key, in quotes unless it is one plain word. */
  public static String key(String text) {
    return BARE_WORD.matcher(text).matches() && !RESERVED.matcher(text).matches()
        ? text
        : quoted(text);
  }

  /** Quotes a text, and escapes a colon that would make it look like {@code C:\new}. */
  public static String quoted(String text) {
    String quoted = ConfigUtil.quoteString(text);
    return quoted.contains(":\\") ? LIKE_A_DRIVE.matcher(quoted).replaceAll("\\\\u003a") : quoted;
  }

  /**
   * Parses a lone list such as {@code ["a", "b"]}.
   *
   * @throws IllegalArgumentException with the rest of a sentence about the text
   */
  public static Value list(String text) {
    Problems problems = new Problems();
    Cursor cursor = new Cursor(text, "");
    String advice = "is not a list of texts; write it like [\"a\", \"b\"]";
    try {
      Expression list = new Scanner(cursor, problems).expression(false);
      if (list != null
          && list.substitutions().isEmpty()
          && cursor.peek() == Cursor.END
          && list.evaluate(ConfigFactory.empty(), problems) instanceof Value.Items items) {
        return items;
      }
    } catch (UnreadableException e) {
      throw new IllegalArgumentException(advice, e);
    }
    throw new IllegalArgumentException(advice);
  }

  /**
   * Parses a path, and refuses it if an escape has put a control character into it.
   *
   * @throws IllegalArgumentException with the rest of a sentence about the text
   */
  public static Path path(String text) {
    if (text.chars().anyMatch(Character::isISOControl)) {
      throw new IllegalArgumentException(
          "has a backslash that was read as an escape, such as \\t for a tab; write / or \\\\ in its place");
    }
    try {
      return Path.of(text);
    } catch (InvalidPathException e) {
      throw new IllegalArgumentException("is no valid path on this machine: " + e.getReason(), e);
    }
  }

  @Nullable List<String> names(String source, Supplier<@Nullable List<String>> parse) {
    forgetIfFull(keys);
    return keys.computeIfAbsent(source, unused -> parse.get());
  }

  Value constant(Expression expression) {
    Value value = constants.get(expression.source());
    if (value == null) {
      value = expression.evaluate(ConfigFactory.empty(), problems);
      if (value != Value.Missing.BROKEN) {
        forgetIfFull(constants);
        constants.put(expression.source(), value);
      }
    }
    return value;
  }

  private static void forgetIfFull(Map<String, ?> remembered) {
    if (remembered.size() == MAX_REMEMBERED) {
      remembered.clear();
    }
  }
}
