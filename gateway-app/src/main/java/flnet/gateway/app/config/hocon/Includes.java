package flnet.gateway.app.config.hocon;

import com.typesafe.config.ConfigFactory;
import flnet.gateway.app.config.text.Place;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.config.text.TextFile;
import flnet.gateway.app.config.text.UnreadableException;
import flnet.gateway.app.file.FilePaths;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds and reads included files. Only files can be included, and each must exist. */
final class Includes {
  private static final int MAX_DEPTH = 16;
  private static final int MAX_COUNT = 20_000;
  private static final Pattern TARGET =
      Pattern.compile("(?:required\\(\\s*)?(?:file\\(\\s*)?(\".*\")\\s*+\\)?\\s*+\\)?");
  private static final Pattern NOT_A_FILE =
      Pattern.compile("(?:required\\(\\s*)?(?:url\\(|classpath\\(|\"[A-Za-z]{2,}:)");

  private final Problems problems;
  private final Budget budget;

  /** The files that are being read, outermost first. */
  private final List<Path> open = new ArrayList<>();

  private int count;

  Includes(Path root, Problems problems, Budget budget) {
    this.problems = problems;
    this.budget = budget;
    open.add(root);
  }

  /** Gives the file that {@code target} names, and its text, to {@code reader}. */
  void read(String target, Path from, Place place, BiConsumer<Path, String> reader) {
    Path file = find(target, from, place);
    if (file == null) {
      return;
    }
    if (open.stream().anyMatch(outer -> FilePaths.isSame(outer, file))) {
      String chain = open.stream().map(Path::toString).collect(Collectors.joining(" > "));
      throw new UnreadableException(
          place, "the includes form a cycle, " + chain + " > " + file + "; remove this one");
    }
    if (open.size() > MAX_DEPTH || ++count > MAX_COUNT) {
      throw new UnreadableException(
          place, "includes are limited to 16 deep and 20,000 in all; join some of the files");
    }
    String text = TextFile.read(file);
    budget.spendText(text.length(), place);
    open.add(file);
    reader.accept(file, text);
    open.remove(open.size() - 1);
  }

  private @Nullable Path find(String target, Path from, Place place) {
    if (NOT_A_FILE.matcher(target).lookingAt()) {
      problems.error(
          place, "only files can be included; copy it here, and write include \"name.conf\"");
      return null;
    }
    Matcher quoted = TARGET.matcher(target);
    if (!quoted.matches()) {
      problems.error(
          place, "include takes a file's name in double quotes; write include \"name.conf\"");
      return null;
    }
    Expression literal = new Expression(quoted.group(1), List.of(), false, place);
    if (literal.source().contains("${")) {
      problems.error(place, "an include cannot have a substitution; write the file's name in full");
      return null;
    }
    return literal.evaluate(ConfigFactory.empty(), problems) instanceof Value.Text name
        ? existing(name.text(), from, place)
        : null;
  }

  private @Nullable Path existing(String name, Path from, Place place) {
    try {
      Path file = from.resolveSibling(Hocon.path(name));
      Path withExtension = from.resolveSibling(name + ".conf");
      if (Files.isRegularFile(file)) {
        return file;
      }
      if (Files.isRegularFile(withExtension)) {
        return withExtension;
      }
      problems.error(
          place,
          "the included file "
              + file
              + " is missing or out of this user's reach; its path starts at the including file's folder");
    } catch (IllegalArgumentException e) {
      problems.error(place, "include " + Problems.quote(name) + " " + e.getMessage());
    }
    return null;
  }
}
