package flnet.gateway.app.backup;

import flnet.gateway.app.cli.CommandException;
import flnet.gateway.app.config.ConfigFiles;
import flnet.gateway.app.config.hocon.Hocon;
import flnet.gateway.app.config.text.Place;
import flnet.gateway.app.config.text.TextFile;
import flnet.gateway.app.file.FilePaths;
import flnet.gateway.app.file.TemporaryFolder;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import org.jspecify.annotations.Nullable;

/**
 * A backup's configuration, made ready for its new place. A gateway that is there already keeps its
 * data folder, since a service may write to no other.
 *
 * @param files the content of each file, by its new path
 * @param dataDir the data folder of the configuration in its new place
 * @param edited whether {@code data-dir} had to be changed for that
 */
record Relocation(SortedMap<Path, byte[]> files, Path dataDir, boolean edited) {
  /**
   * Works out the files by laying them out in a temporary folder.
   *
   * @param main the absolute path that the main file is to have
   * @param present the data folder of the configuration that is there now; null if there is none
   */
  static Relocation of(Backup backup, Path main, @Nullable Path present) throws IOException {
    SortedMap<String, byte[]> named = backup.in(Backup.CONFIG);
    String mainName = String.valueOf(main.getFileName());
    if (named.put(mainName, named.remove(backup.main())) != null) {
      throw CommandException.badInput(
          "The backup's configuration includes a file called "
              + mainName
              + ". Give --config another name. Nothing was changed.");
    }
    try (TemporaryFolder folder = TemporaryFolder.create("flnet-restore")) {
      Path stage = folder.path().toRealPath();
      // The depth of the new place is kept, so that a data-dir such as ../data leads to the same
      // folder.
      Path stagedMain = stage.resolve(Objects.requireNonNull(main.getRoot()).relativize(main));
      for (Map.Entry<String, byte[]> file : named.entrySet()) {
        Path staged = stagedMain.resolveSibling(file.getKey());
        Files.createDirectories(staged.getParent());
        Files.write(staged, file.getValue());
      }
      ConfigFiles config = ConfigFiles.withoutTags(stagedMain);
      Path dataDir = unstaged(config.dataDir(), stage, main);
      boolean edit =
          present != null && !present.equals(dataDir) && !FilePaths.isSame(present, dataDir);
      if (present != null && edit) {
        setDataDir(config, present);
        dataDir = unstaged(ConfigFiles.withoutTags(stagedMain).dataDir(), stage, main);
        if (!dataDir.equals(present)) {
          throw CommandException.badInput(
              "The backup's configuration has another data folder than "
                  + present
                  + ", and its data-dir cannot be changed for you. Move "
                  + main
                  + " away, restore again, and then edit data-dir. Nothing was changed.");
        }
      }
      SortedMap<Path, byte[]> files = new TreeMap<>();
      for (String name : named.keySet()) {
        files.put(main.resolveSibling(name), Files.readAllBytes(stagedMain.resolveSibling(name)));
      }
      return new Relocation(files, dataDir, edit);
    }
  }

  private static Path unstaged(Path path, Path stage, Path main) {
    return path.startsWith(stage)
        ? Objects.requireNonNull(main.getRoot()).resolve(stage.relativize(path))
        : path;
  }

  /**
   * Sets {@code data-dir} in the staged file that has it, or else at the end of the main file. That
   * file becomes UTF-8.
   */
  private static void setDataDir(ConfigFiles config, Path dataDir) throws IOException {
    Place key = config.dataDirKey();
    Path file = key == null ? config.main() : Path.of(key.file()).normalize();
    // A file that is included from elsewhere is not the backup's to change.
    if (!file.startsWith(config.main().getParent())) {
      return;
    }
    String text = TextFile.read(file);
    String lineEnd = text.contains("\r\n") ? "\r\n" : "\n";
    List<String> lines = new ArrayList<>(TextFile.withUnixLineEnds(text).lines().toList());
    String value = " " + Hocon.quoted(dataDir.toString().replace(File.separatorChar, '/')) + " ";
    if (key == null) {
      lines.add(("data-dir =" + value).strip());
    } else {
      lines.set(
          key.line() - 1,
          ConfigFiles.DATA_DIR
              .matcher(lines.get(key.line() - 1))
              .replaceFirst("$1" + Matcher.quoteReplacement(value))
              .stripTrailing());
    }
    Files.writeString(file, String.join(lineEnd, lines) + lineEnd);
  }
}
