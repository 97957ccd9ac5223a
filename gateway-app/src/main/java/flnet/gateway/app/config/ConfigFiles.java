package flnet.gateway.app.config;

import flnet.gateway.app.config.hocon.Field;
import flnet.gateway.app.config.text.Place;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.config.text.TextFile;
import flnet.gateway.app.config.text.UnreadableException;
import flnet.gateway.core.Internal;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The files that make up a configuration, and its data folder. They are found despite errors in the
 * configuration, since those must not keep anyone from asking after a gateway or restoring it.
 *
 * @param included the absolute path of each included file that was reached
 * @param dataDir the data folder, which is the default one unless {@code dataDirKnown}
 * @param dataDirKey where {@code data-dir} is set; null if it is not
 * @param errors what was wrong with the files, which may have hidden an include
 */
@Internal
public record ConfigFiles(
    Path main,
    List<Path> included,
    Path dataDir,
    boolean dataDirKnown,
    @Nullable Place dataDirKey,
    List<String> errors) {
  /** Matches the key {@code data-dir} as group 1, and its value up to the end of its field. */
  public static final Pattern DATA_DIR =
      Pattern.compile(
          "(\"?data-dir\"?\\s*[=:])(?:\"(?:[^\"\\\\]|\\\\.)*+\"|\\$\\{[^}]*}|[^,}#\"])*+");

  private static final Pattern COMMENT_LINE = Pattern.compile("\\s*(#|//)");

  /** Reads a configuration with all of its includes. */
  public static ConfigFiles of(Path file) {
    return read(file, true);
  }

  /**
   * Reads a configuration without its {@code tags} blocks, which is quick however many tags they
   * include.
   */
  public static ConfigFiles withoutTags(Path file) {
    return read(file, false);
  }

  /** Returns the included files that lie outside the main file's folder. */
  public List<Path> outside() {
    return included.stream().filter(file -> !file.startsWith(main.getParent())).toList();
  }

  private static ConfigFiles read(Path file, boolean withTags) {
    Path main = file.toAbsolutePath().normalize();
    Problems problems = new Problems();
    Set<Path> included = new LinkedHashSet<>();
    Section root;
    try {
      root =
          ConfigLoader.root(
              TextFile.read(file),
              file,
              withTags,
              each -> included.add(each.toAbsolutePath().normalize()),
              problems);
    } catch (UnreadableException e) {
      problems.error(e);
      root = dataDirAlone(file, included);
    }
    Path dataDir = root == null ? main.resolveSibling("data") : ConfigLoader.dataDir(root, file);
    Field key = root == null ? null : root.block().get("data-dir");
    return new ConfigFiles(
        main,
        List.copyOf(included),
        dataDir,
        root != null && root.ok(),
        key == null ? null : key.place(),
        problems.errors());
  }

  /**
   * Reads only the lines that set {@code data-dir}, from files whose structure is broken. Returns
   * null if that fails too.
   */
  private static @Nullable Section dataDirAlone(Path file, Set<Path> included) {
    try {
      String settings =
          Stream.concat(included.stream(), Stream.of(file))
              .flatMap(each -> TextFile.read(each).lines())
              .filter(line -> !COMMENT_LINE.matcher(line).lookingAt())
              .flatMap(line -> DATA_DIR.matcher(line).results().map(MatchResult::group))
              .collect(Collectors.joining("\n"));
      return ConfigLoader.root(settings, file, false, each -> {}, new Problems());
    } catch (UnreadableException e) {
      return null;
    }
  }
}
