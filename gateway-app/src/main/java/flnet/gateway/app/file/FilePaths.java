package flnet.gateway.app.file;

import flnet.gateway.core.Internal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/** Answers what several commands ask about the paths that they are given. */
@Internal
public final class FilePaths {
  private FilePaths() {}

  /** Returns whether both paths name one file that exists. */
  public static boolean isSame(Path one, Path other) {
    try {
      return Files.exists(one) && Files.isSameFile(one, other);
    } catch (IOException e) {
      return false;
    }
  }

  /**
   * Returns the end of a file's name in lower case, such as {@code .xlsx}; empty if it has no dot.
   */
  public static String extension(Path file) {
    String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    return name.contains(".") ? name.substring(name.lastIndexOf('.')) : "";
  }

  /** Returns a network's name, with anything that a file's name may not hold written as %XX. */
  public static String nameFor(String network) {
    StringBuilder name = new StringBuilder();
    for (int i = 0; i < network.length(); i++) {
      char c = network.charAt(i);
      boolean plain = c >= ' ' && "\\/:*?\"<>|%".indexOf(c) < 0;
      name.append(plain ? String.valueOf(c) : "%%%02X".formatted((int) c));
    }
    return name.toString();
  }
}
