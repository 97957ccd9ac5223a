package flnet.gateway.opcua.security;

import flnet.gateway.core.Internal;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * Files that only the service can read. Each belongs to the owner of its folder, so that what root
 * writes with a command stays readable by the service. On Windows they inherit the folder's rights.
 */
@Internal
public final class PrivateFiles {
  static final int MAX_FILE_BYTES = 8 << 20;

  private PrivateFiles() {}

  /** Replaces the file in one step: a reader, also after a power cut, sees the old or the new. */
  public static void write(Path file, byte[] content) throws IOException {
    Path folder = folderOf(file);
    Path draft = folder.resolve("." + UUID.randomUUID() + ".tmp");
    try {
      createFolder(folder);
      try {
        try (FileChannel out = open(draft, StandardOpenOption.CREATE_NEW)) {
          ByteBuffer bytes = ByteBuffer.wrap(content);
          while (bytes.hasRemaining()) {
            out.write(bytes);
          }
          out.force(true);
        }
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(draft);
      }
      if (isPosix(folder)) {
        try (FileChannel entries = FileChannel.open(folder)) {
          entries.force(true);
        }
      }
    } catch (IOException e) {
      throw explain("write", file, e);
    }
  }

  /** Waits for other processes that hold the lock; closing the result gives it up. */
  static FileChannel lock(Path file) throws IOException {
    try {
      createFolder(folderOf(file));
      FileChannel channel = open(file, StandardOpenOption.CREATE);
      try {
        channel.lock();
        return channel;
      } catch (IOException e) {
        channel.close();
        throw e;
      }
    } catch (IOException e) {
      throw explain("write", file, e);
    }
  }

  /** The content, or empty if there is no such file. */
  public static Optional<byte[]> read(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] content = in.readNBytes(MAX_FILE_BYTES + 1);
      if (content.length > MAX_FILE_BYTES) {
        throw new IOException("it is larger than " + (MAX_FILE_BYTES >> 20) + " MB");
      }
      return Optional.of(content);
    } catch (NoSuchFileException e) {
      return Optional.empty();
    } catch (IOException e) {
      throw explain("read", file, e);
    }
  }

  /**
   * Lists a folder's entries sorted by name, or none if it does not exist. Names that start with a
   * dot, such as the drafts of {@link #write}, are left out.
   */
  static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries
          .filter(entry -> !entry.getFileName().toString().startsWith("."))
          .sorted()
          .toList();
    } catch (NoSuchFileException e) {
      return List.of();
    } catch (IOException e) {
      throw explain("read", folder, e);
    }
  }

  public static void delete(Path file) throws IOException {
    try {
      Files.deleteIfExists(file);
    } catch (IOException e) {
      throw explain("delete", file, e);
    }
  }

  private static FileChannel open(Path file, StandardOpenOption creation) throws IOException {
    FileChannel channel =
        FileChannel.open(
            file,
            Set.of(creation, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS),
            permissions(file, "rw-------"));
    try {
      giveToFolderOwner(file);
      return channel;
    } catch (IOException e) {
      channel.close();
      throw e;
    }
  }

  private static void createFolder(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      createFolder(folderOf(folder));
      try {
        Files.createDirectory(folder, permissions(folder, "rwx------"));
        giveToFolderOwner(folder);
      } catch (FileAlreadyExistsException e) {
        if (!Files.isDirectory(folder)) {
          throw new IOException(folder + " is not a folder", e);
        }
      }
    }
  }

  private static void giveToFolderOwner(Path path) throws IOException {
    if (isPosix(path)) {
      UserPrincipal owner = Files.getOwner(folderOf(path));
      // A folder of root's, such as /tmp, is skipped: root can read the file anyway, and other
      // users may not give a file away.
      if (!owner.getName().equals("root")
          && !owner.equals(Files.getOwner(path, LinkOption.NOFOLLOW_LINKS))) {
        Files.getFileAttributeView(path, PosixFileAttributeView.class, LinkOption.NOFOLLOW_LINKS)
            .setOwner(owner);
      }
    }
  }

  private static FileAttribute<?>[] permissions(Path path, String mode) {
    return isPosix(path)
        ? new FileAttribute<?>[] {
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(mode))
        }
        : new FileAttribute<?>[0];
  }

  private static boolean isPosix(Path path) {
    return path.getFileSystem().supportedFileAttributeViews().contains("posix");
  }

  private static Path folderOf(Path path) throws IOException {
    Path folder = path.toAbsolutePath().getParent();
    if (folder == null) {
      throw new IOException(path + " does not exist");
    }
    return folder;
  }

  private static IOException explain(String verb, Path file, IOException cause) {
    String reason = cause.getMessage();
    if (cause instanceof AccessDeniedException) {
      reason =
          "permission denied. The data folder must belong to the user that the gateway runs as,"
              + " and commands must run as that user or as root";
    } else if (cause instanceof FileSystemException failure && failure.getReason() != null) {
      reason = failure.getReason();
    }
    return new IOException("Cannot " + verb + " " + file + ": " + reason + ".", cause);
  }
}
