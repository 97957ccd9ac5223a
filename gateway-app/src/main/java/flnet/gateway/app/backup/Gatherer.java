package flnet.gateway.app.backup;

import flnet.gateway.app.cli.CommandException;
import flnet.gateway.app.file.WholeFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Reads a gateway's files into a {@link Backup}. The gateway replaces each of its files whole, so
 * it may be running.
 */
final class Gatherer {
  private final SortedMap<String, byte[]> files = new TreeMap<>();
  private int bytesLeft = Backup.MAX_BYTES;

  private Gatherer() {}

  /**
   * Gathers the main file, these other files of the configuration, and the data. Throws {@link
   * CommandException} if one cannot be read.
   */
  static Backup gather(Path main, Collection<Path> included, Path dataDir) {
    Gatherer all = new Gatherer();
    Path folder = Objects.requireNonNull(main.getParent());
    String mainName = String.valueOf(main.getFileName());
    try {
      // Before a restore there may be data and no configuration, and a backup needs one.
      all.files.put(Backup.CONFIG + mainName, new byte[0]);
      all.add(Backup.CONFIG + mainName, main);
      for (Path file : included) {
        all.add(
            file.startsWith(folder)
                ? Backup.CONFIG + slashed(folder.relativize(file))
                : Backup.ELSEWHERE + slashed(file),
            file);
      }
      for (Path file : DataFiles.list(dataDir)) {
        all.add(Backup.DATA + slashed(dataDir.relativize(file)), file);
      }
    } catch (IOException e) {
      String what = e instanceof FileSystemException failure ? failure.getFile() : "the files";
      throw CommandException.failure(
          "Cannot read "
              + what
              + ": "
              + WholeFile.reason(e)
              + ". Run this command as the gateway's user, or with sudo.");
    }
    return new Backup(mainName, all.files);
  }

  private void add(String name, Path file) throws IOException {
    if (!Backup.isAllowed(name)) {
      throw CommandException.failure(
          "A backup cannot hold "
              + file
              + ", since its path is very long, or has a colon or a backslash. Rename it.");
    }
    try (InputStream in = Files.newInputStream(file)) {
      byte[] content = in.readNBytes(bytesLeft + 1);
      bytesLeft -= content.length;
      if (bytesLeft < 0) {
        throw CommandException.failure(
            "With "
                + file
                + ", the files are larger than a backup's limit of 256 MiB. Move what does not belong out of the data folder.");
      }
      files.put(name, content);
    } catch (NoSuchFileException gone) {
      // A running gateway removes old certificates from its list of refused ones.
    }
  }

  /** Returns a path's names with slashes between them, and without its root. */
  private static String slashed(Path path) {
    List<String> names = new ArrayList<>();
    path.forEach(name -> names.add(name.toString()));
    return String.join("/", names);
  }
}
