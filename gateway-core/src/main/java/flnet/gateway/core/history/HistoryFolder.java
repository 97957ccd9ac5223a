package flnet.gateway.core.history;

import flnet.gateway.core.file.RecordFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The folder that holds the history's files. */
record HistoryFolder(Path path) {
  private static final long RESERVE_BYTES = 64 << 20;

  Path file() {
    return path.resolve(History.FILE);
  }

  void create() {
    try {
      Files.createDirectories(path);
    } catch (IOException e) {
      throw HistoryException.failure(RecordFile.why(e));
    }
  }

  /**
   * Returns the disk's free room, as a multiple of what the history leaves to the retained values
   * and the logs. That is 64 MiB, or a twentieth of a small disk.
   */
  double room() {
    long totalBytes = path.toFile().getTotalSpace();
    return totalBytes == 0
        ? Double.POSITIVE_INFINITY
        : path.toFile().getUsableSpace() / Math.min(RESERVE_BYTES, totalBytes / 20.0);
  }

  /**
   * Moves the closed file to a name that is not in use, together with its log, and returns that
   * name.
   */
  Path setAside() {
    try {
      Path aside = RecordFile.setAside(file());
      Path log = path.resolve(History.FILE + "-wal");
      if (Files.exists(log)) {
        Files.move(log, path.resolve(aside.getFileName() + "-wal"));
      }
      // This file is only an index of the log.
      Files.deleteIfExists(path.resolve(History.FILE + "-shm"));
      return aside;
    } catch (IOException e) {
      throw HistoryException.failure("it is damaged, and cannot be moved: " + RecordFile.why(e));
    }
  }
}
