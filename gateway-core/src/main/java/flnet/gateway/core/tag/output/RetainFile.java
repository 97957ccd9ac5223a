package flnet.gateway.core.tag.output;

import flnet.gateway.core.Internal;
import flnet.gateway.core.wire.Words;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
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
 * The retained values of one network on disk. The file is only ever replaced whole, by renaming, so
 * a crash leaves the old one or the new one.
 *
 * <p>Version 1 is "FLRV", the version, the number of entries, the entries, and a CRC-32 of all
 * that; each number has 32 bits, big-endian. An entry is the four fields of {@link Entry}, each
 * after its length in bytes: text in UTF-8, and words low byte first.
 */
@Internal
public final class RetainFile {
  private static final int MAGIC = 0x464C5256; // FLRV
  private static final int VERSION = 1;
  private static final int MAX_BYTES = 64 << 20;
  private static final int MIN_BYTES = 16;

  /**
   * The stored value of one tag.
   *
   * @param layout the tag's {@link Output#layout}; a tag takes the value only if its own is the
   *     same
   * @param masks for each word, the bits that have been written
   */
  record Entry(String path, String layout, short[] values, short[] masks) {}

  /** The file is not one that this version wrote; the message says how. */
  static final class DamagedException extends Exception {
    DamagedException(String how) {
      super(how);
    }
  }

  private final Path file;
  private final Path staged;

  public RetainFile(Path file) {
    this.file = file.toAbsolutePath();
    staged = this.file.resolveSibling(file.getFileName() + ".new");
  }

  Path path() {
    return file;
  }

  /** Returns all entries of the file, or none if there is no file. */
  List<Entry> load() throws IOException, DamagedException {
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
  Path setAside() throws IOException {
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
  void stage(List<Entry> entries) throws IOException {
    ByteBuffer bytes = ByteBuffer.wrap(encode(entries));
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
  void commit() throws IOException {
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

  private static byte[] encode(List<Entry> entries) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    out.writeInt(MAGIC);
    out.writeInt(VERSION);
    out.writeInt(entries.size());
    for (Entry entry : entries) {
      for (byte[] field :
          List.of(
              entry.path().getBytes(StandardCharsets.UTF_8),
              entry.layout().getBytes(StandardCharsets.UTF_8),
              Words.toBytes(entry.values()),
              Words.toBytes(entry.masks()))) {
        out.writeInt(field.length);
        out.write(field);
      }
    }
    out.writeInt(checksum(bytes.toByteArray(), bytes.size()));
    return bytes.toByteArray();
  }

  private static List<Entry> decode(byte[] bytes) throws DamagedException {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    if (in.remaining() < MIN_BYTES || in.getInt() != MAGIC) {
      throw new DamagedException("it is no file of retained values");
    }
    int end = in.limit() - Integer.BYTES;
    if (in.getInt(end) != checksum(bytes, end)) {
      throw new DamagedException("its checksum is wrong");
    }
    int version = in.limit(end).getInt();
    if (version != VERSION) {
      throw new DamagedException("it has format version " + version + ", from a newer gateway");
    }
    List<Entry> entries = new ArrayList<>();
    for (long left = Integer.toUnsignedLong(in.getInt()); left > 0; left--) {
      entries.add(new Entry(text(in), text(in), words(in), words(in)));
    }
    if (in.hasRemaining()) {
      throw new DamagedException("it has bytes after its last record");
    }
    return entries;
  }

  private static String text(ByteBuffer in) throws DamagedException {
    try {
      return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(field(in))).toString();
    } catch (CharacterCodingException e) {
      throw new DamagedException("a record has text that is not UTF-8");
    }
  }

  private static short[] words(ByteBuffer in) throws DamagedException {
    byte[] bytes = field(in);
    if (bytes.length % 2 != 0) {
      throw new DamagedException("a record ends in half a word");
    }
    return Words.fromBytes(bytes);
  }

  private static byte[] field(ByteBuffer in) {
    int size = in.getInt();
    if (size < 0 || size > in.remaining()) {
      throw new BufferUnderflowException();
    }
    byte[] field = new byte[size];
    in.get(field);
    return field;
  }

  private static int checksum(byte[] bytes, int size) {
    CRC32 crc = new CRC32();
    crc.update(bytes, 0, size);
    return (int) crc.getValue();
  }
}
