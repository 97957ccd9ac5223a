package flnet.gateway.opcua.security;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.fuzz.FuzzTarget;
import flnet.gateway.opcua.security.UserFile.Account;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads the users file. It is refused at a line, or each user is what its last line says. */
class UserFileFuzzTest extends FuzzTarget {
  private static final String QUICK_HASH =
      "pbkdf2-sha256$1$" + "A".repeat(22) + "$" + "B".repeat(43);

  @Override
  protected List<byte[]> seeds() throws IOException {
    String edited =
        "flnet-gateway users 1\r\n\r\na@b.c Viewer %s\r\nb@b.c ENGINEER %s"
            .replace("%s", QUICK_HASH);
    return List.of(resource("v1/users"), edited.getBytes(StandardCharsets.UTF_8));
  }

  @Override
  protected int mutations() {
    return 1000;
  }

  @Override
  protected void check(byte[] input) throws IOException {
    Path file = Files.write(folder().resolve("users"), input);
    Map<String, Account> accounts;
    try {
      accounts = new UserFile(folder()).accounts();
    } catch (IOException e) {
      assertThat(e).hasMessageStartingWith(file + ":").message().doesNotContainPattern("\\p{Cc}");
      return;
    }
    Map<String, String> lastLines = new HashMap<>();
    new String(input, StandardCharsets.UTF_8)
        .lines()
        .skip(1)
        .filter(line -> !line.isBlank())
        .forEach(line -> lastLines.put(line.substring(0, line.indexOf(' ')), line));
    assertThat(accounts).containsOnlyKeys(lastLines.keySet());
    for (Account account : accounts.values()) {
      String line = lastLines.get(account.name());
      String hash = account.hash().text();
      assertThat(line).isEqualToIgnoringCase(account.name() + " " + account.role() + " " + hash);
      // A hash of 100 iterations or more takes the same path, and only slows the search.
      if (hash.matches("pbkdf2-sha256\\$\\d{1,2}\\$.*")) {
        assertThat(account.hash().matches("not the password")).isFalse();
      }
    }
  }
}
