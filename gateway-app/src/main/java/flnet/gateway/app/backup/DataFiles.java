package flnet.gateway.app.backup;

import flnet.gateway.app.cli.CommandException;
import flnet.gateway.app.config.PageFile;
import flnet.gateway.app.service.DataFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The files of a data folder that a backup takes and a restore replaces. */
final class DataFiles {
  private static final int MAX_DEPTH = 8;

  private DataFiles() {}

  /**
   * Lists the certificates, the users, the retained values and the page's present tags. Drafts,
   * damaged files and earlier versions are left out.
   */
  static List<Path> list(Path dataDir) throws IOException {
    List<Path> files = new ArrayList<>();
    for (String name : List.of(DataFolder.PKI, DataFolder.USERS, DataFolder.RETAINED)) {
      collect(dataDir, dataDir.resolve(name), MAX_DEPTH, files);
    }
    collect(dataDir, dataDir.resolve(PageFile.FOLDER), 1, files);
    Path retained = dataDir.resolve(DataFolder.RETAINED);
    files.removeIf(file -> file.startsWith(retained) && !file.toString().endsWith(".dat"));
    return files;
  }

  private static void collect(Path dataDir, Path path, int depthLeft, List<Path> files)
      throws IOException {
    BasicFileAttributes attributes;
    try {
      attributes = Files.readAttributes(path, BasicFileAttributes.class);
    } catch (NoSuchFileException absent) {
      return;
    }
    // Root runs these commands on a folder that the service can write. A link must not lead it to
    // files that the service could not touch itself.
    if (Files.isSymbolicLink(path) && !Files.getOwner(path).equals(Files.getOwner(dataDir))) {
      throw CommandException.failure(
          path
              + " is a link to something that the data folder's owner does not own, so it is not followed. Put a copy in its place, or give its target to that owner.");
    }
    if (attributes.isRegularFile()) {
      files.add(path);
    } else if (attributes.isDirectory() && depthLeft > 0) {
      try (Stream<Path> entries = Files.list(path)) {
        for (Path entry : entries.sorted().toList()) {
          if (!String.valueOf(entry.getFileName()).startsWith(".")) {
            collect(dataDir, entry, depthLeft - 1, files);
          }
        }
      }
    }
  }
}
