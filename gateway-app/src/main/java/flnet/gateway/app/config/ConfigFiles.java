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
import org.jspecify.annotations.Nullable;

/**
 * The files that make up a configuration, and its data folder. They are found despite errors in the
 * configuration, since those must not keep anyone from asking after a gateway or backing it up.
 *
 * @param included the absolute path of each included file that was reached
 * @param dataDirKey where {@code data-dir} is set; null if it is not
 * @param errors what was wrong with the files, which may have hidden an include or {@code data-dir}
 */
@Internal
public record ConfigFiles(
    Path main, List<Path> included, Path dataDir, @Nullable Place dataDirKey, List<String> errors) {
  /** Reads a configuration with all of its includes. */
  public static ConfigFiles of(Path file) {
    return read(file, true);
  }

  /**
   * Reads a configuration without the includes in its {@code tags} blocks, which is quick however
   * many tags it has.
   */
  public static ConfigFiles withoutTags(Path file) {
    return read(file, false);
  }

  private static ConfigFiles read(Path file, boolean withTags) {
    Path main = file.toAbsolutePath().normalize();
    Problems problems = new Problems();
    Set<Path> included = new LinkedHashSet<>();
    Path dataDir = main.resolveSibling("data");
    Field key = null;
    try {
      Section root =
          ConfigLoader.root(
              TextFile.read(file),
              file,
              withTags,
              each -> included.add(each.toAbsolutePath().normalize()),
              problems);
      dataDir = ConfigLoader.dataDir(root, file);
      key = root.block().get("data-dir");
    } catch (UnreadableException e) {
      problems.error(e);
    }
    return new ConfigFiles(
        main, List.copyOf(included), dataDir, key == null ? null : key.place(), problems.errors());
  }
}
