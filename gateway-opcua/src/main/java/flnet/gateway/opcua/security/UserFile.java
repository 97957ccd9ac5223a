package flnet.gateway.opcua.security;

import flnet.gateway.core.Internal;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * The users, in the file {@code users} of the data folder. Every call reads the file, so a running
 * server sees changes. Every exception's message is for the user; an {@link
 * IllegalArgumentException} means bad input.
 */
@Internal
public final class UserFile {
  private static final String HEADER = "flnet-gateway users 1";
  private static final Pattern NAME = Pattern.compile("[\\p{L}\\p{N}_][\\p{L}\\p{N}_.@-]{0,63}");
  private static final int MIN_PASSWORD_CHARS = 8;
  private static final int MAX_PASSWORD_CHARS = 256;

  private final Path file;

  record Account(String name, Role role, PasswordHash hash) {}

  public UserFile(Path dataDir) {
    file = dataDir.resolve("users");
  }

  /** Each user's role, in the order of the names. */
  public Map<String, Role> roles() throws IOException {
    Map<String, Role> roles = new TreeMap<>();
    accounts().forEach((name, account) -> roles.put(name, account.role()));
    return roles;
  }

  /** Adds a user, or replaces the one of that name. */
  public void add(String name, Role role, String password) throws IOException {
    checkName(name);
    int length = password.codePointCount(0, password.length());
    if (length < MIN_PASSWORD_CHARS || length > MAX_PASSWORD_CHARS) {
      throw new IllegalArgumentException(
          "The password has %d characters; use %d to %d."
              .formatted(length, MIN_PASSWORD_CHARS, MAX_PASSWORD_CHARS));
    }
    Account account = new Account(name, role, PasswordHash.of(password));
    change(accounts -> accounts.put(name, account));
  }

  public void remove(String name) throws IOException {
    if (!accounts().containsKey(name)) {
      throw new IllegalArgumentException(
          "There is no user " + LogText.quote(name) + "; `user list` shows who there is.");
    }
    change(accounts -> accounts.remove(name));
  }

  /** Throws {@link IllegalArgumentException} unless a user can have this name. */
  public static void checkName(String name) {
    if (!NAME.matcher(name).matches()) {
      throw new IllegalArgumentException(
          LogText.quote(name)
              + " cannot be a user name; use up to 64 letters, digits and _ . @ -, and start with a letter or a digit.");
    }
  }

  Map<String, Account> accounts() throws IOException {
    Map<String, Account> accounts = new TreeMap<>();
    Optional<byte[]> content = PrivateFiles.read(file);
    if (content.isEmpty()) {
      return accounts;
    }
    List<String> lines = new String(content.get(), StandardCharsets.UTF_8).lines().toList();
    if (lines.isEmpty() || !lines.get(0).equals(HEADER)) {
      throw new IOException(
          file
              + ":1: expected \""
              + HEADER
              + "\". If a newer flnet-gateway wrote the file, use that"
              + " version; otherwise restore the file, or delete it and add the users again.");
    }
    for (int i = 1; i < lines.size(); i++) {
      if (!lines.get(i).isBlank()) {
        Account account = parse(lines.get(i), i + 1);
        accounts.put(account.name(), account);
      }
    }
    return accounts;
  }

  private Account parse(String line, int number) throws IOException {
    String[] fields = line.split(" ", -1);
    try {
      if (fields.length != 3) {
        throw new IllegalArgumentException("not three fields");
      }
      checkName(fields[0]);
      Role role =
          Role.parse(fields[1]).orElseThrow(() -> new IllegalArgumentException("not a role"));
      return new Account(fields[0], role, new PasswordHash(fields[2]));
    } catch (IllegalArgumentException e) {
      throw new IOException(
          file + ":" + number + ": this line is damaged; delete it and add that user again.", e);
    }
  }

  private void change(Consumer<Map<String, Account>> edit) throws IOException {
    try (FileChannel lock = PrivateFiles.lock(file.resolveSibling("users.lock"))) {
      Map<String, Account> accounts = accounts();
      edit.accept(accounts);
      StringBuilder text = new StringBuilder(HEADER).append('\n');
      for (Account account : accounts.values()) {
        text.append(String.join(" ", account.name(), account.role().key(), account.hash().text()))
            .append('\n');
      }
      PrivateFiles.write(file, text.toString().getBytes(StandardCharsets.UTF_8));
    }
  }
}
