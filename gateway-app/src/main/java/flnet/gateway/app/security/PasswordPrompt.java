package flnet.gateway.app.security;

import java.io.ByteArrayOutputStream;
import java.io.Console;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Takes a password from the terminal without showing it, or else from standard input. */
final class PasswordPrompt {
  private static final int MAX_BYTES = 4096;

  private PasswordPrompt() {}

  @SuppressWarnings("SystemConsoleNull") // Java 17 has no isTerminal; see below
  static String read(String user) throws IOException {
    Console console = System.console();
    if (console == null || !isTerminal(console)) {
      return firstLine(System.in);
    }
    char[] password = console.readPassword("Password for %s: ", user);
    if (password == null || !Arrays.equals(password, console.readPassword("The same again: "))) {
      throw new IllegalArgumentException("The passwords differ. Nothing was changed.");
    }
    String typed = new String(password);
    if (typed.contains("\uFFFD")) {
      throw new IllegalArgumentException(
          "The password has characters that this locale cannot read. Set LANG to a UTF-8 locale, or use ASCII.");
    }
    return typed;
  }

  private static String firstLine(InputStream in) throws IOException {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    for (int b = in.read(); b >= 0 && b != '\n' && line.size() < MAX_BYTES; b = in.read()) {
      line.write(b);
    }
    if (line.size() == 0) {
      throw new IllegalArgumentException(
          "Standard input holds no password. Run the command in a terminal, or pipe the password in.");
    }
    try {
      return StandardCharsets.UTF_8
          .newDecoder()
          .decode(ByteBuffer.wrap(line.toByteArray()))
          .toString()
          .replaceAll("^\uFEFF|\r$", "");
    } catch (CharacterCodingException e) {
      throw new IllegalArgumentException(
          "The password on standard input is not UTF-8. Save it as UTF-8, or type it at the prompt.",
          e);
    }
  }

  /**
   * Returns whether the console is a terminal. Java 22 to 24 have a console even when input is
   * piped, and {@code Console.isTerminal} to tell. Older ones have a console only on a terminal.
   */
  private static boolean isTerminal(Console console) {
    try {
      return Boolean.TRUE.equals(Console.class.getMethod("isTerminal").invoke(console));
    } catch (ReflectiveOperationException e) {
      return true;
    }
  }
}
