package flnet.gateway.core.memory;

import flnet.gateway.core.pipe.Records;
import flnet.gateway.core.table.NodeEntry;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One end of the pipe that takes a {@link TurnJournal}'s entries to another process. The sending
 * end makes no garbage while only words change. One thread at a time may use an end.
 */
final class JournalPipe {
  /**
   * The byte that follows the last entry. An entry starts with its node's number, or with {@link
   * #NO_NODE} if it is this node's status or a mark.
   */
  private static final int END = 0;

  private static final int NO_NODE = 255;

  private final TurnJournal.Entry entry = new TurnJournal.Entry();

  /** The subject that last crossed the pipe, for each node and for {@link #NO_NODE}. */
  private final @Nullable Object[] subjects = new Object[CommonMemory.SLOTS];

  /** Sends the entries that wait in a journal, if there is one. */
  void write(DataOutput out, @Nullable TurnJournal journal) throws IOException {
    for (int left = journal == null ? 0 : journal.waiting(); journal != null && left > 0; left--) {
      journal.take(entry);
      int node = entry.subject instanceof NodeEntry row ? row.node() : NO_NODE;
      out.writeByte(node);
      MemoryExport.writeIfNew(out, entry.subject, subjects[node]);
      subjects[node] = entry.subject;
      out.writeByte(entry.state.ordinal());
      out.writeBoolean(entry.silent);
      out.writeLong(entry.stamp);
      out.writeChar(entry.sizeBytes);
      out.write(entry.bytes, 0, entry.sizeBytes);
    }
    out.writeByte(END);
  }

  /** Takes what one {@link #write} sent. The journal is asked for only if there is an entry. */
  void read(DataInput in, Supplier<TurnJournal> journal) throws IOException {
    for (int node = in.readUnsignedByte(); node != END; node = in.readUnsignedByte()) {
      if (in.readBoolean()) {
        subjects[node] = Records.read(in, Object.class);
      }
      DataState state = TurnJournal.STATES[in.readUnsignedByte()];
      boolean silent = in.readBoolean();
      long stamp = in.readLong();
      int sizeBytes = in.readChar();
      in.readFully(entry.bytes, 0, sizeBytes);
      journal
          .get()
          .add(
              Objects.requireNonNull(subjects[node]), state, silent, stamp, entry.bytes, sizeBytes);
    }
  }
}
