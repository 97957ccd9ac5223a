package flnet.gateway.core.file;

import flnet.gateway.core.Internal;
import java.io.ByteArrayOutputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.zip.CRC32;

/**
 * A list of records on disk. The file is only ever replaced whole, by renaming, so a crash leaves
 * the old one or the new one.
 *
 * <p>The file holds a signature, the format's version, the number of records, the records, and a
 * CRC-32 of all that. Each number has 32 bits, big-endian.
 */
@Internal
public final class RecordFile<T> {
  private static final int MAX_BYTES = 64 << 20;
  private static final int MIN_BYTES = 16;

  /** Reads one record. */
  public interface Reader<T> {
    T read(ByteBuffer in) throws DamagedException;
  }

  /** Writes one record. */
  public interface Writer<T> {
    void write(T record, DataOutput out) throws IOException;
  }

  /**
   * One kind of file.
   *
   * @param content what the file holds, in words that follow "a file of"
   */
  public record Kind<T>(
      String content, int signature, int version, Reader<T> reader, Writer<T> writer) {}

  private final Path file;
  private final Path staged;
  private final Kind<T> kind;

  public RecordFile(Path file, Kind<T> kind) {
    this.file = file.toAbsolutePath();
    this.kind = kind;
    staged = this.file.resolveSibling(file.getFileName() + ".new");
  }

  public Path path() {
    return file;
  }

  /** Returns all records of the file, or none if there is no file. */
  public List<T> load() throws IOException, DamagedException {
    try {
      if (Files.size(file) > MAX_BYTES) {
        throw new DamagedException("it is larger than 64 MiB");
      }
      return decode(Files.readAllBytes(file));
    } catch (NoSuchFileException e) {
      return List.of();
    } catch (BufferUnderflowException e) {
      throw new DamagedException("a record is cut short");
    }
  }

  /** Moves a damaged file to a name that is not in use, and returns that name. */
  public static Path setAside(Path file) throws IOException {
    for (int number = 1; ; number++) {
      Path aside = file.resolveSibling(file.getFileName() + ".damaged-" + number);
      if (Files.notExists(aside)) {
        return Files.move(file, aside);
      }
    }
  }

  /**
   * Writes the next version of the file beside the present one, under a name that {@link #load}
   * does not read. It counts only after {@link #commit}.
   */
  public void stage(List<T> records) throws IOException {
    ByteBuffer bytes = ByteBuffer.wrap(encode(records));
    if (bytes.remaining() > MAX_BYTES) {
      throw new IOException("the values take more than 64 MiB");
    }
    Path folder = Objects.requireNonNull(file.getParent());
    if (!Files.isDirectory(folder)) {
      force(Objects.requireNonNull(Files.createDirectories(folder).getParent()));
    }
    try (FileChannel channel =
        FileChannel.open(
            staged,
            StandardOpenOption.CREATE,
            StandardOpenOption.WRITE,
            StandardOpenOption.TRUNCATE_EXISTING)) {
      while (bytes.hasRemaining()) {
        channel.write(bytes);
      }
      channel.force(true);
    }
  }

  /** Replaces the file with the staged one. A rename needs no more room on the disk. */
  public void commit() throws IOException {
    Files.move(staged, file, StandardCopyOption.ATOMIC_MOVE);
    force(Objects.requireNonNull(file.getParent()));
  }

  private static void force(Path folder) throws IOException {
    // Windows cannot open a folder, and journals a rename by itself.
    if (!folder.getFileSystem().getSeparator().equals("\\")) {
      try (FileChannel channel = FileChannel.open(folder, StandardOpenOption.READ)) {
        channel.force(true);
      }
    }
  }

  /** Returns why a file could not be used, in a few words for the user. */
  public static String why(IOException cause) {
    return cause instanceof AccessDeniedException
        ? "permission denied"
        : String.valueOf(cause.getMessage());
  }

  private byte[] encode(List<T> records) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    out.writeInt(kind.signature());
    out.writeInt(kind.version());
    out.writeInt(records.size());
    for (T record : records) {
      kind.writer().write(record, out);
    }
    out.writeInt(checksum(bytes.toByteArray(), bytes.size()));
    return bytes.toByteArray();
  }

  private List<T> decode(byte[] bytes) throws DamagedException {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    if (in.remaining() < MIN_BYTES || in.getInt() != kind.signature()) {
      throw new DamagedException("it is no file of " + kind.content());
    }
    int end = in.limit() - Integer.BYTES;
    if (in.getInt(end) != checksum(bytes, end)) {
      throw new DamagedException("its checksum is wrong");
    }
    int version = in.limit(end).getInt();
    if (version != kind.version()) {
      throw new DamagedException("it has format version " + version + ", from a newer gateway");
    }
    List<T> records = new ArrayList<>();
    for (long left = Integer.toUnsignedLong(in.getInt()); left > 0; left--) {
      records.add(kind.reader().read(in));
    }
    if (in.hasRemaining()) {
      throw new DamagedException("it has bytes after its last record");
    }
    return records;
  }

  private static int checksum(byte[] bytes, int size) {
    CRC32 crc = new CRC32();
    crc.update(bytes, 0, size);
    return (int) crc.getValue();
  }
}
