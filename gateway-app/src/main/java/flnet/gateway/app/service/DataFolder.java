package flnet.gateway.app.service;

import flnet.gateway.app.cli.CommandException;
import flnet.gateway.app.file.FilePaths;
import flnet.gateway.core.Internal;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.stream.Stream;

/**
 * The data folder, locked so that no other gateway uses it. The lock is the operating system's, so
 * it ends with the process however that ends, and the empty file that it leaves means nothing.
 */
@Internal
public final class DataFolder implements AutoCloseable {
  public static final String LOCK = "lock";
  public static final String PKI = "pki";
  public static final String USERS = "users";
  public static final String RETAINED = "retained";
  public static final String HISTORY = "history";
  static final String ALARMS = "alarms";
  static final String MQTT = "mqtt";
  static final String LOGS = "logs";
  static final String CAPTURES = "captures";

  private final Path path;
  private final FileChannel lock;

  private DataFolder(Path path, FileChannel lock) {
    this.path = path;
    this.lock = lock;
  }

  /** Locks the folder, and first makes it if it does not exist. */
  static DataFolder lock(Path folder) {
    return lock(folder, "Stop it, or give this one its own data-dir.");
  }

  /**
   * Locks the folder as the other method does. {@code ifInUse} tells the user what to do if a
   * gateway has it.
   */
  public static DataFolder lock(Path folder, String ifInUse) {
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      Path path = folder.toRealPath();
      FileChannel lock =
          FileChannel.open(path.resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (lock.tryLock() == null) {
        lock.close();
        throw CommandException.failure(
            "Another flnet-gateway is using the data folder " + path + ". " + ifInUse);
      }

      return new DataFolder(path, lock);
    } catch (IOException e) {
      throw CommandException.failure(
          "Cannot use the data folder %s: %s. Set data-dir to a folder that user %s can write."
              .formatted(folder, reason(e), System.getProperty("user.name")));
    }
  }

  Path path() {
    return path;
  }

  /**
   * Returns whether no gateway has served from this folder, and no command has put users or
   * certificates in it.
   */
  boolean isNew() {
    return Stream.of(PKI, USERS, RETAINED).map(path::resolve).noneMatch(Files::exists);
  }

  Path logs() {
    return path.resolve(LOGS);
  }

  Path retainFile(String network) {
    return path.resolve(RETAINED).resolve(FilePaths.nameFor(network) + ".dat");
  }

  Path alarmFile(String network) {
    return path.resolve(ALARMS).resolve(FilePaths.nameFor(network) + ".dat");
  }

  /** Returns the path prefix of a network's fault captures: their folder and the network's name. */
  Path captures(String network) {
    return path.resolve(CAPTURES).resolve(FilePaths.nameFor(network));
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }

  private static String reason(IOException e) {
    if (e instanceof AccessDeniedException) {
      return "no permission for " + e.getMessage();
    }
    return e instanceof FileAlreadyExistsException
        ? e.getMessage() + " is not a folder"
        : String.valueOf(e.getMessage());
  }
}
