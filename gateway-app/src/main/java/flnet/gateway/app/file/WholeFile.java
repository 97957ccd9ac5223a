package flnet.gateway.app.file;

import flnet.gateway.app.cli.CommandException;
import flnet.gateway.core.Internal;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.UUID;

/**
 * Replaces a file in one step, so that a failure, a full disk or a power cut leaves the old one
 * whole.
 */
@Internal
public final class WholeFile {
  /** Writes a file's content. It may close the stream. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  private WholeFile() {}

  /**
   * Writes a file that others are to read. One that exists keeps its owner and permissions, and a
   * symbolic link stays one.
   *
   * @throws CommandException if it cannot be written
   */
  public static void replace(Path file, Content content) {
    write(file, false, content);
  }

  /** Writes a file as {@link #replace} does, which only its owner may read. */
  public static void replacePrivately(Path file, Content content) {
    write(file, true, content);
  }

  /** Returns the end of a message about a file that could not be used, without the file's name. */
  public static String reason(IOException e) {
    if (e instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (e instanceof NoSuchFileException) {
      return "no such folder or file";
    }
    return e instanceof FileSystemException failure && failure.getReason() != null
        ? failure.getReason()
        : String.valueOf(e.getMessage());
  }

  /** Returns a failure to read a file or a folder, with a message for the user. */
  public static IOException unreadable(Path path, IOException cause) {
    return new IOException("Cannot read " + path + ": " + reason(cause) + ".", cause);
  }

  private static void write(Path file, boolean secret, Content content) {
    if (Files.isDirectory(file)) {
      throw CommandException.badInput(file + " is a folder. Name a file.");
    }
    try {
      if (Files.exists(file) && !Files.isRegularFile(file)) {
        // A device or a pipe, such as /dev/stdout, must not be replaced by a file.
        try (OutputStream out = Files.newOutputStream(file)) {
          content.writeTo(out);
        }
      } else {
        // A secret never follows a link, which anyone could have laid in a folder such as /tmp.
        draftAndRename(
            !secret && Files.exists(file) ? file.toRealPath() : file.toAbsolutePath(),
            secret,
            content);
      }
    } catch (IOException e) {
      String fix =
          e instanceof AccessDeniedException
              ? "Close any program that has it open, and run this as a user who may write to its folder, such as with sudo."
              : "Choose a folder that exists and has room.";
      throw CommandException.failure("Cannot write " + file + ": " + reason(e) + ". " + fix);
    }
  }

  private static void draftAndRename(Path file, boolean secret, Content content)
      throws IOException {
    Path draft = file.resolveSibling("." + UUID.randomUUID() + ".tmp");
    boolean posix = file.getFileSystem().supportedFileAttributeViews().contains("posix");
    try {
      if (posix && (secret || Files.exists(file))) {
        FileAttribute<?> ownerOnly =
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"));
        Files.createFile(draft, ownerOnly);
      }
      try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(draft))) {
        content.writeTo(out);
      }
      try (FileChannel written = FileChannel.open(draft, StandardOpenOption.WRITE)) {
        written.force(true);
      }
      if (posix && !secret && Files.exists(file)) {
        copyRights(file, draft);
      }
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      draft.toFile().delete();
    }
  }

  private static void copyRights(Path from, Path to) throws IOException {
    PosixFileAttributes old = Files.readAttributes(from, PosixFileAttributes.class);
    PosixFileAttributeView fresh = Files.getFileAttributeView(to, PosixFileAttributeView.class);
    fresh.setPermissions(old.permissions());
    try {
      fresh.setGroup(old.group());
      fresh.setOwner(old.owner());
    } catch (FileSystemException e) {
      // Only root may give a file away. Any other user becomes its owner, as with an editor.
    }
  }
}
