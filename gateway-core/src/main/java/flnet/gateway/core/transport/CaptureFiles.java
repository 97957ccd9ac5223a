package flnet.gateway.core.transport;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The files of one network's fault captures, each named after its time. The latest 20 are kept. */
final class CaptureFiles {
  /** Writes the content of a capture. */
  interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  static final int MAX_FILES = 20;

  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

  private final Path folder;
  private final String prefix;

  /**
   * Takes the folder and the start of each file's name from a stem such as {@code captures/line1}.
   */
  CaptureFiles(Path stem) {
    folder = stem.toAbsolutePath().resolveSibling(".").normalize();
    prefix = stem.getFileName() + "-";
  }

  Path folder() {
    return folder;
  }

  /**
   * Adds a file, which appears whole or not at all. The oldest files are deleted first, so that
   * this can work on a full disk.
   */
  Path add(Instant time, Content content) throws IOException {
    Files.createDirectories(folder);
    for (Path old : newestFirst().stream().skip(MAX_FILES - 1).toList()) {
      Files.deleteIfExists(old);
    }
    Path unfinished = folder.resolve(prefix + "unfinished");
    try {
      try (OutputStream out =
          new BufferedOutputStream(Files.newOutputStream(unfinished), 1 << 16)) {
        content.writeTo(out);
      }
      Path file = folder.resolve(prefix + TIME.format(time) + ".pcapng");
      return Files.move(unfinished, file, StandardCopyOption.REPLACE_EXISTING);
    } finally {
      Files.deleteIfExists(unfinished);
    }
  }

  private List<Path> newestFirst() throws IOException {
    Pattern name = Pattern.compile(Pattern.quote(prefix) + "\\d{8}T\\d{6}Z\\.pcapng");
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .filter(file -> name.matcher(String.valueOf(file.getFileName())).matches())
          .sorted(Comparator.reverseOrder())
          .toList();
    }
  }
}
