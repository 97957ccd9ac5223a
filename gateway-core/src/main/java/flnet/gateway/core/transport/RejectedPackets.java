package flnet.gateway.core.transport;

import java.io.IOException;
import java.io.RandomAccessFile;

/**
 * Reads how many packets Linux has dropped for an impossible source address, such as one of its
 * own. That count is the only trace of a PLC with this machine's address that needs no privilege.
 * It covers the whole host, so it is a hint and never proof. Reading it makes no garbage.
 */
final class RejectedPackets implements AutoCloseable {
  static final String FILE = "/proc/net/stat/rt_cache";

  /**
   * The column of {@link #FILE} that has the count, from 0. The file has a heading, and then a row
   * of hexadecimal numbers for each core.
   */
  private static final int IN_MARTIAN_SRC_COLUMN = 7;

  private final RandomAccessFile file;
  private final byte[] buffer = new byte[4096];
  private int total;

  RejectedPackets(String path) throws IOException {
    file = new RandomAccessFile(path, "r");
    total = readTotal();
  }

  /** Returns how many packets were dropped since the last call, or since this reader was made. */
  int takeCount() throws IOException {
    int before = total;
    total = readTotal();
    return Math.max(0, total - before);
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  /** Returns the sum of all cores' counts, which wraps at 32 bits as they do. */
  private int readTotal() throws IOException {
    int sum = 0;
    int value = 0;
    int column = 0;
    boolean inHeading = true;
    boolean inNumber = false;
    file.seek(0);
    for (int size = file.read(buffer); size > 0; size = file.read(buffer)) {
      for (int i = 0; i < size; i++) {
        int digit = inHeading ? -1 : Character.digit(buffer[i], 16);
        if (digit < 0 && inNumber && column++ == IN_MARTIAN_SRC_COLUMN) {
          sum += value;
        }
        inNumber = digit >= 0;
        value = inNumber ? value << 4 | digit : 0;
        inHeading &= buffer[i] != '\n';
        column = buffer[i] == '\n' ? 0 : column;
      }
    }
    return sum;
  }
}
