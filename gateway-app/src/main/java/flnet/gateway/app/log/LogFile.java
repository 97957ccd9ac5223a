package flnet.gateway.app.log;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * A file that is renamed to NAME.1, NAME.2 and so on as it fills. Logback's file appender goes on
 * dropping lines for minutes after a full disk has been cleared. This one tries the disk for every
 * record, and gives those that it could not write to {@code unwritten}.
 */
final class LogFile extends AppenderBase<ILoggingEvent> {
  /** The size of one file, and how many are kept besides the one being written. */
  record Rotation(long maxBytes, int oldFiles) {}

  private final Path file;
  private final Rotation rotation;
  private final Function<ILoggingEvent, String> format;
  private final Consumer<ILoggingEvent> unwritten;
  private long failures;

  LogFile(
      Path file,
      Rotation rotation,
      Function<ILoggingEvent, String> format,
      Consumer<ILoggingEvent> unwritten) {
    this.file = file;
    this.rotation = rotation;
    this.format = format;
    this.unwritten = unwritten;
  }

  @Override
  protected void append(ILoggingEvent event) {
    String text = format.apply(event);
    if (failures > 0) {
      // The last write may have ended in the middle of a line.
      ILoggingEvent gap = Notice.of(failures + " lines could not be written to this file");
      text = System.lineSeparator() + LogLine.brief(gap) + text;
    }
    try {
      write(text.getBytes(StandardCharsets.UTF_8));
      failures = 0;
    } catch (IOException e) {
      if (failures++ == 0) {
        unwritten.accept(Notice.of("Cannot write " + file + ": " + e.getMessage()));
      }
      unwritten.accept(event);
    }
  }

  /** Opens the file each time, so that it comes back if someone deletes it to make room. */
  private void write(byte[] bytes) throws IOException {
    long size = file.toFile().length();
    if (size == 0) {
      file.toAbsolutePath().toFile().getParentFile().mkdirs();
    } else if (size + bytes.length > rotation.maxBytes()) {
      rotate();
    }
    // Unlike a channel, a stream is not closed by an interrupt of the calling thread.
    try (FileOutputStream out = new FileOutputStream(file.toFile(), true)) {
      out.write(bytes);
    }
  }

  private void rotate() throws IOException {
    // Windows cannot rename a file that a viewer has open; then it grows until the viewer closes.
    if (!file.toFile().renameTo(numbered(0).toFile()) && !Files.exists(numbered(0))) {
      return;
    }
    for (int n = rotation.oldFiles() - 1; n >= 0; n--) {
      if (Files.exists(numbered(n))) {
        Files.move(numbered(n), numbered(n + 1), StandardCopyOption.REPLACE_EXISTING);
      }
    }
  }

  private Path numbered(int n) {
    return file.resolveSibling(file.getFileName() + "." + n);
  }
}
