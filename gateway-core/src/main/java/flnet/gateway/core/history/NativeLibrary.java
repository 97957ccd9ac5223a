package flnet.gateway.core.history;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;
import org.sqlite.SQLiteJDBCLoader;

/**
 * Loads SQLite's native library, once. The driver unpacks it into a temporary folder, where each
 * kill of the gateway would leave a copy. So it gets a folder of its own, which is deleted as soon
 * as the library is loaded.
 */
final class NativeLibrary {
  private static final String FOLDER_PROPERTY = "org.sqlite.tmpdir";

  static final boolean LOADED = load();

  private NativeLibrary() {}

  private static boolean load() {
    String base = System.getProperty(FOLDER_PROPERTY, System.getProperty("java.io.tmpdir"));
    try {
      File folder = Files.createTempDirectory(Path.of(base), "flnet-sqlite").toFile();
      folder.deleteOnExit();
      System.setProperty(FOLDER_PROPERTY, folder.getPath());
      try {
        return SQLiteJDBCLoader.initialize();
      } finally {
        System.setProperty(FOLDER_PROPERTY, base);
        // Windows refuses to delete a library that is in use.
        Stream.ofNullable(folder.listFiles()).flatMap(Stream::of).forEach(File::delete);
        folder.delete();
      }
    } catch (Exception e) {
      LoggerFactory.getLogger(NativeLibrary.class).debug("Could not load SQLite", e);
      return false;
    }
  }
}
