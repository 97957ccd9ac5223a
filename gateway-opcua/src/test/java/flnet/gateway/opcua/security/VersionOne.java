package flnet.gateway.opcua.security;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A data folder in version 1 of the stored formats, made with OpenSSL and Python's hashlib. Each
 * role has a user of its name, with the password {@code ROLE-password} and a quick hash. Its
 * private key guards nothing.
 */
public final class VersionOne {
  private VersionOne() {}

  public static Path folder() {
    try {
      return Path.of(VersionOne.class.getResource("v1").toURI());
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }

  public static void copyUsersTo(Path dataDir) throws IOException {
    Files.copy(folder().resolve("users"), dataDir.resolve("users"));
  }
}
