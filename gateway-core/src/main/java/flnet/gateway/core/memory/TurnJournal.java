package flnet.gateway.core.memory;

import flnet.gateway.core.Internal;
import java.nio.ByteBuffer;

/**
 * Keeps every change to common memory, in order, on its way from one thread to another. The writer
 * never waits and allocates nothing. If the reader falls too far behind, the writer adds {@link
 * Mark#LOST} and then keeps nothing until the next {@link Mark#BEGIN}.
 */
@Internal
public final class TurnJournal {
  /** The entries that are neither a node's row and words, nor this node's status. */
  enum Mark {
    /** Recording starts here, with an entry for every node and one for this node's status. */
    BEGIN,
    /** The entries since {@link #BEGIN} have given the whole state. Each later one is a change. */
    READY,
    /** Changes are missing from here on. */
    LOST
  }

  /** Reusable room for one entry. */
  static final class Entry {
    /** A {@link NodeEntry} that the state and the bytes belong to, an OwnStatus or a Mark. */
    Object subject = Mark.LOST;

    DataState state = DataState.STALE;

    /** Whether the ring had been silent for so long that no value was good. */
    boolean silent;

    /** The {@link Stamps stamp} of the change. */
    long stamp;

    final byte[] bytes = new byte[Slot.MAX_BYTES];
    int sizeBytes;
  }

  /**
   * The room for entries with their words. A turn that changes a word takes all its node's words.
   */
  static final int BYTES = 4 << 20;

  static final int ENTRIES = 16_384;

  static final DataState[] STATES = DataState.values();

  /** An entry starts at a multiple of this size, so its header never wraps around. */
  private static final int HEADER_BYTES = 16;

  private static final int SIZE_AT = 8;
  private static final int STATE_AT = 12;
  private static final int SILENT_AT = 13;

  /**
   * The entries' headers and words. They lie outside the heap, so that no garbage collection in a
   * ring process has to copy them.
   */
  private final ByteBuffer data = ByteBuffer.allocateDirect(BYTES);

  private final Object[] subjects = new Object[ENTRIES];
  private volatile long entriesWritten;
  private volatile long entriesRead;
  private volatile long bytesRead;
  private long bytesWritten;

  /**
   * The last entry's subject. The initial value also loads the class Mark, so that the ring thread
   * does not have to.
   */
  private Object last = Mark.LOST;

  TurnJournal() {}

  /** Counts the entries written so far. Any thread may ask. */
  public long version() {
    return entriesWritten;
  }

  /** Adds an entry, or {@link Mark#LOST} if there is no room. Only the writer may call it. */
  void add(
      Object subject, DataState state, boolean silent, long stamp, byte[] bytes, int sizeBytes) {
    boolean recording = last != Mark.LOST;
    if (!recording && subject != Mark.BEGIN) {
      return;
    }
    // Each entry leaves room for a mark behind it.
    boolean fits =
        subject != Mark.LOST
            && entriesWritten - entriesRead + 2 <= ENTRIES
            && bytesWritten - bytesRead + room(sizeBytes) + HEADER_BYTES <= BYTES;
    if (fits) {
      put(subject, state, silent, stamp, bytes, sizeBytes);
    } else if (recording) {
      put(Mark.LOST, state, silent, stamp, bytes, 0);
    }
  }

  /** The number of entries that the reader can take now. */
  int waiting() {
    return (int) (entriesWritten - entriesRead);
  }

  /** Copies the oldest of the {@link #waiting} entries, and frees its room. */
  void take(Entry entry) {
    long read = entriesRead;
    long position = bytesRead;
    int at = (int) (position % BYTES);
    entry.subject = subjects[(int) (read % ENTRIES)];
    entry.stamp = data.getLong(at);
    entry.sizeBytes = data.getInt(at + SIZE_AT);
    entry.state = STATES[data.get(at + STATE_AT)];
    entry.silent = data.get(at + SILENT_AT) != 0;
    int beforeEnd = Math.min(entry.sizeBytes, BYTES - at - HEADER_BYTES);
    data.get(at + HEADER_BYTES, entry.bytes, 0, beforeEnd);
    data.get(0, entry.bytes, beforeEnd, entry.sizeBytes - beforeEnd);
    bytesRead = position + room(entry.sizeBytes);
    entriesRead = read + 1;
  }

  private void put(
      Object subject, DataState state, boolean silent, long stamp, byte[] bytes, int sizeBytes) {
    long written = entriesWritten;
    int at = (int) (bytesWritten % BYTES);
    subjects[(int) (written % ENTRIES)] = subject;
    last = subject;
    data.putLong(at, stamp);
    data.putInt(at + SIZE_AT, sizeBytes);
    data.put(at + STATE_AT, (byte) state.ordinal());
    data.put(at + SILENT_AT, (byte) (silent ? 1 : 0));
    int beforeEnd = Math.min(sizeBytes, BYTES - at - HEADER_BYTES);
    data.put(at + HEADER_BYTES, bytes, 0, beforeEnd);
    data.put(0, bytes, beforeEnd, sizeBytes - beforeEnd);
    bytesWritten += room(sizeBytes);
    entriesWritten = written + 1;
  }

  private static int room(int sizeBytes) {
    return HEADER_BYTES + ((sizeBytes + HEADER_BYTES - 1) & -HEADER_BYTES);
  }
}
