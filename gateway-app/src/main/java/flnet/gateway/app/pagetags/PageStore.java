package flnet.gateway.app.pagetags;

import flnet.gateway.app.config.PageFile;
import flnet.gateway.app.config.text.TextFile;
import flnet.gateway.app.file.WholeFile;
import flnet.gateway.opcua.security.PrivateFiles;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A network's {@link PageFile} on disk, and its earlier versions in the folder beside it. The
 * message of each exception is for the user.
 */
final class PageStore {
  static final int MAX_EARLIER = 50;

  /** The earlier versions take no more than this, except that the latest one is always kept. */
  static final long MAX_EARLIER_BYTES = 100L << 20;

  private static final int MAX_HEADER_BYTES = 8192;
  private static final Pattern NUMBERED = Pattern.compile("[1-9]\\d{0,8}\\.conf");

  private final Path file;
  private final Path earlier;

  PageStore(Path file) {
    this.file = file;
    earlier = file.resolveSibling(file.getFileName() + ".earlier");
  }

  Path file() {
    return file;
  }

  /**
   * Returns the present text, which is empty if there is no file, or throws {@link
   * UnreadableException}.
   */
  String read() {
    return Files.notExists(file) ? "" : TextFile.read(file);
  }

  /** Returns the text of an earlier version, or empty if it is not kept. */
  Optional<String> read(int number) {
    return Optional.of(fileOf(number)).filter(Files::exists).map(TextFile::read);
  }

  /** Returns the present version. */
  Version version() throws IOException {
    return versionIn(file);
  }

  /** Returns the earlier versions by their numbers, the latest first. */
  Map<Integer, Version> earlier() throws IOException {
    Map<Integer, Version> versions = new LinkedHashMap<>();
    for (int number : numbers()) {
      versions.put(number, versionIn(fileOf(number)));
    }
    return versions;
  }

  /** Keeps the present text as an earlier version, and then replaces the file in one step. */
  void replace(String present, byte[] next) throws IOException {
    List<Integer> numbers = numbers();
    Path copy = fileOf(numbers.isEmpty() ? 1 : numbers.get(0) + 1);
    byte[] kept =
        (present.isEmpty() ? PageFile.FIRST_LINE + "\n" : present).getBytes(StandardCharsets.UTF_8);
    PrivateFiles.write(copy, kept);
    try {
      PrivateFiles.write(file, next);
    } catch (IOException e) {
      copy.toFile().delete();
      throw e;
    }
    long bytes = kept.length;
    for (int i = 0; i < numbers.size(); i++) {
      File old = fileOf(numbers.get(i)).toFile();
      bytes += old.length();
      if (i + 1 >= MAX_EARLIER || bytes > MAX_EARLIER_BYTES) {
        // The change is stored, so a file that stays is left to the next one.
        old.delete();
      }
    }
  }

  private List<Integer> numbers() throws IOException {
    try (Stream<Path> files = Files.list(earlier)) {
      return files
          .map(each -> String.valueOf(each.getFileName()))
          .filter(NUMBERED.asMatchPredicate())
          .map(name -> Integer.valueOf(name.substring(0, name.indexOf('.'))))
          .sorted(Comparator.reverseOrder())
          .toList();
    } catch (NoSuchFileException none) {
      return List.of();
    } catch (IOException e) {
      throw WholeFile.unreadable(earlier, e);
    }
  }

  private Path fileOf(int number) {
    return earlier.resolve(number + ".conf");
  }

  private static Version versionIn(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      String start = new String(in.readNBytes(MAX_HEADER_BYTES), StandardCharsets.UTF_8);
      return Version.parse(start.lines().skip(1).findFirst().orElse(null));
    } catch (NoSuchFileException none) {
      return Version.parse(null);
    } catch (IOException e) {
      throw WholeFile.unreadable(file, e);
    }
  }
}
