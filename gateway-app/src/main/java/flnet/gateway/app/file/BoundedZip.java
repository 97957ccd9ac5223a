package flnet.gateway.app.file;

import flnet.gateway.core.Internal;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/**
 * A zip file that is refused before anything is unpacked if its entries add up to more than a
 * limit. Unlike {@link ZipFile}, it also holds each entry to the size and the checksum that it
 * declares.
 */
@Internal
public final class BoundedZip implements Closeable {
  /** The entries would unpack to more than the limit, or one unpacks to more than it declares. */
  public static final class TooLargeException extends IOException {}

  private static final int MAX_ENTRIES = 65_535;

  private final ZipFile zip;

  private BoundedZip(ZipFile zip) {
    this.zip = zip;
  }

  /** Opens a file, or throws {@link ZipException} if it is no whole zip file. */
  public static BoundedZip open(Path file, long maxBytes) throws IOException {
    // A name that is marked as UTF-8 is read as that. This charset takes any other without failing.
    ZipFile zip = new ZipFile(file.toFile(), StandardCharsets.ISO_8859_1);
    try {
      checkSize(zip, maxBytes);
      return new BoundedZip(zip);
    } catch (IOException e) {
      zip.close();
      throw e;
    }
  }

  /** Returns the names of the files, without those of folders. */
  public List<String> names() {
    return zip.stream().filter(entry -> !entry.isDirectory()).map(ZipEntry::getName).toList();
  }

  /**
   * Opens one of the {@link #names}. The stream throws {@link ZipException} if the entry is
   * damaged.
   */
  public InputStream read(String name) throws IOException {
    ZipEntry entry = zip.getEntry(name);
    if (entry == null) {
      throw new ZipException("it has no " + name);
    }
    return new CheckedInputStream(zip.getInputStream(entry), new CRC32()) {
      private long left = entry.getSize();

      @Override
      public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
      }

      @Override
      public int read(byte[] bytes, int offset, int length) throws IOException {
        int count = super.read(bytes, offset, length);
        left -= Math.max(0, count);
        if (left < 0) {
          throw new TooLargeException();
        }
        if (count < 0 && getChecksum().getValue() != entry.getCrc()) {
          throw new ZipException("the checksum of " + name + " is wrong");
        }
        return count;
      }
    };
  }

  @Override
  public void close() throws IOException {
    zip.close();
  }

  private static void checkSize(ZipFile zip, long maxBytes) throws IOException {
    if (zip.size() > MAX_ENTRIES) {
      throw new TooLargeException();
    }
    long left = maxBytes;
    try {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        if (entry.getSize() < 0 || entry.getSize() > left) {
          throw new TooLargeException();
        }
        left -= entry.getSize();
      }
    } catch (IllegalArgumentException e) {
      throw new ZipException("an entry's name or comment is damaged");
    }
  }
}
