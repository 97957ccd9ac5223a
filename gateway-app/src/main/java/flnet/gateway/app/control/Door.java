package flnet.gateway.app.control;

import com.google.gson.Gson;
import com.google.gson.JsonParseException;
import flnet.gateway.opcua.security.PrivateFiles;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Optional;

/**
 * The file {@code control} in the data folder, which says how to reach the gateway that uses the
 * folder.
 *
 * @param version the format of this file, and of the requests and answers
 * @param secret what a request must start with
 * @param config the absolute path of the gateway's configuration
 */
record Door(int version, int port, String secret, long process, String config) {
  static final int VERSION = 1;

  static Path file(Path dataDir) {
    return dataDir.resolve("control");
  }

  /** Reads a data folder's file; empty if there is none, or it is none that a gateway wrote. */
  static Optional<Door> read(Path dataDir) throws IOException {
    try {
      return PrivateFiles.read(file(dataDir))
          .map(bytes -> new Gson().fromJson(new String(bytes, StandardCharsets.UTF_8), Door.class))
          .filter(
              door ->
                  door.port() > 0
                      && door.port() <= 65535
                      && door.secret() != null
                      && door.config() != null);
    } catch (JsonParseException e) {
      return Optional.empty();
    }
  }

  void write(Path dataDir) throws IOException {
    PrivateFiles.write(file(dataDir), new Gson().toJson(this).getBytes(StandardCharsets.UTF_8));
  }
}
