package flnet.gateway.core.memory;

import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.Words;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.StampedLock;
import org.jspecify.annotations.Nullable;

/**
 * One node's row and words, as a sequence lock: the ring thread writes without ever waiting, and a
 * reader copies again if a write came in between.
 */
final class Slot {
  private static final byte[] NO_BYTES = {};
  private static final long[] NO_TIMES = {};

  /** A write takes microseconds, unless the ring thread needs the reader's core to finish it. */
  private static final long RETRY_NANOS = 10_000;

  /** The size of both areas together. */
  static final int MAX_BYTES = 2 * (Area.ONE.sizeWords() + Area.TWO.sizeWords());

  private final StampedLock lock = new StampedLock();
  private NodeEntry entry;
  private DataState state = DataState.STALE;
  private byte[] data = NO_BYTES;
  private long[] changeStamps = NO_TIMES;
  private long storedStamp;

  /** What a reader last copied, and the stamp at which it did. */
  record Copy(long stamp, NodeImage image) {}

  /** Reusable room for what a slot holds. */
  static final class Buffer {
    final byte[] bytes = new byte[MAX_BYTES];
    @Nullable NodeEntry entry;
    DataState state = DataState.STALE;
    int sizeBytes;
    long storedStamp;
  }

  Slot(NodeEntry entry) {
    this.entry = entry;
  }

  /** Keeps the words, unless they no longer belong to the row. */
  void setRow(NodeEntry row, DataState newState) {
    long stamp = lock.writeLock();
    try {
      replaceRow(row, newState);
    } finally {
      lock.unlockWrite(stamp);
    }
  }

  /** Takes one turn's row and words together, and says whether anything changed. */
  @SuppressWarnings("ReferenceEquality") // A row is made again only when it changes.
  boolean setData(NodeEntry row, byte[] bytes, int sizeBytes, Stamps stamps) {
    if (row == entry
        && state == DataState.CURRENT
        && Arrays.equals(data, 0, data.length, bytes, 0, sizeBytes)) {
      return false;
    }
    store(row, DataState.CURRENT, bytes, sizeBytes, stamps.now());
    return true;
  }

  /** Replaces all that the slot holds. The words that differ get this {@link Stamps stamp}. */
  void store(NodeEntry row, DataState newState, byte[] bytes, int sizeBytes, long changeStamp) {
    long stamp = lock.writeLock();
    try {
      replaceRow(row, newState);
      storedStamp = changeStamp;
      if (data.length != sizeBytes) {
        data = new byte[sizeBytes];
        changeStamps = new long[sizeBytes / 2];
        Arrays.fill(changeStamps, changeStamp);
      }
      for (int at = 0; at < sizeBytes; at += 2) {
        if (data[at] != bytes[at] || data[at + 1] != bytes[at + 1]) {
          changeStamps[at / 2] = changeStamp;
        }
      }
      System.arraycopy(bytes, 0, data, 0, sizeBytes);
    } finally {
      lock.unlockWrite(stamp);
    }
  }

  /**
   * Copies the slot into a buffer, with no allocation, unless it is as it was at an earlier stamp.
   *
   * @return the stamp of the slot's present content
   */
  long copyInto(Buffer buffer, long earlierStamp) {
    while (true) {
      long stamp = lock.tryOptimisticRead();
      if (stamp != 0 && stamp == earlierStamp) {
        return stamp;
      }
      byte[] bytes = data;
      buffer.entry = entry;
      buffer.state = state;
      buffer.storedStamp = storedStamp;
      buffer.sizeBytes = bytes.length;
      System.arraycopy(bytes, 0, buffer.bytes, 0, bytes.length);
      if (lock.validate(stamp)) {
        return stamp;
      }
      LockSupport.parkNanos(RETRY_NANOS);
    }
  }

  /** The stamp of the last {@link #store}. Only the thread that writes the slot may ask. */
  long storedStamp() {
    return storedStamp;
  }

  /** Adds the row and the words to a journal. Only the thread that writes the slot may call it. */
  void addTo(TurnJournal journal, boolean silent, long changeStamp) {
    journal.add(entry, state, silent, changeStamp, data, data.length);
  }

  /** The earlier copy if it still holds, or else a new one. */
  Copy copy(@Nullable Copy earlier) {
    while (true) {
      long stamp = lock.tryOptimisticRead();
      if (earlier != null && stamp == earlier.stamp()) {
        return earlier;
      }
      if (stamp != 0) {
        NodeImage image =
            new NodeImage(entry, state, Words.fromBytes(data), changeStamps.clone(), storedStamp);
        if (lock.validate(stamp)) {
          return new Copy(stamp, image);
        }
      }
      LockSupport.parkNanos(RETRY_NANOS);
    }
  }

  private void replaceRow(NodeEntry row, DataState newState) {
    if (newState == DataState.IGNORED
        || !row.area1().equals(entry.area1())
        || !row.area2().equals(entry.area2())) {
      data = NO_BYTES;
      changeStamps = NO_TIMES;
    }
    entry = row;
    state = newState;
  }
}
