package flnet.gateway.core.memory;

import flnet.gateway.core.Internal;
import flnet.gateway.core.NodeClock;
import flnet.gateway.core.pipe.Records;
import flnet.gateway.core.table.Counters;
import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.table.OwnStatus;
import flnet.gateway.core.table.RingStatus;
import flnet.gateway.core.wire.LogCounter;
import java.io.DataInput;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A copy of another process's common memory and tables, which follows a {@link MemoryExport}. One
 * thread reads the updates, and any thread may take a snapshot. If the updates stop or come late,
 * the ring counts as silent.
 */
@Internal
public final class MemoryImport {

  private final CommonMemory memory;
  private final Counters counters = new Counters();
  private final MemoryReader reader;
  private final @Nullable NodeEntry[] rows = new NodeEntry[CommonMemory.SLOTS];
  private final byte[] bytes = new byte[Slot.MAX_BYTES];
  private final JournalPipe journalPipe = new JournalPipe();
  private volatile RingStatus ring;

  /** This clock less the other process's, judged by the update that took the least time. */
  private long offsetNanos = Long.MAX_VALUE;

  /** Until the first update, snapshots show the tables of {@code offline}. */
  public MemoryImport(NodeClock clock, Snapshot offline) {
    memory = new CommonMemory(clock, offline.slaves().map());
    memory.setSelf(offline.self());
    offline.nodes().forEach(row -> memory.setRow(row, DataState.STALE));
    ring = offline.ring();
    reader = new MemoryReader(memory, counters, () -> ring);
  }

  public Snapshot snapshot() {
    return reader.snapshot();
  }

  /** Goes up with each change to a row, a word or this node's status. */
  public long version() {
    return memory.version();
  }

  /** The journal that gets the entries of the other process's. The first call allocates it. */
  public TurnJournal journal() {
    return memory.journal();
  }

  /** Reads and applies one update. */
  public void read(DataInput in) throws IOException {
    long sentAtNanos = in.readLong();
    offsetNanos = Math.min(offsetNanos, memory.clock.nanos() - sentAtNanos);
    journalPipe.read(in, this::journal);
    for (int node = in.readUnsignedByte(); node != 0; node = in.readUnsignedByte()) {
      memory.setAllowableRefreshCycleMillis(node, in.readChar());
      if (in.readBoolean()) {
        readSlot(in, node);
      }
    }
    for (LogCounter counter : MemoryExport.COUNTERS) {
      counters.add(counter, in.readInt() - counters.get(counter));
    }
    ring =
        new RingStatus(
            in.readInt(),
            in.readInt(),
            in.readDouble(),
            in.readDouble(),
            in.readDouble(),
            in.readDouble(),
            in.readInt(),
            in.readInt());
    if (in.readBoolean()) {
      memory.setSolicitations(Records.read(in, MemoryExport.Solicited.class).all());
    }
    OwnStatus self = in.readBoolean() ? Records.read(in, OwnStatus.class) : null;
    long heardAtNanos = in.readLong() + offsetNanos;
    if (self != null) {
      memory.setSelf(self);
    }
    memory.heard(heardAtNanos);
  }

  private void readSlot(DataInput in, int node) throws IOException {
    NodeEntry row = in.readBoolean() ? Records.read(in, NodeEntry.class) : rows[node];
    rows[node] = row;
    DataState state = TurnJournal.STATES[in.readUnsignedByte()];
    long storedStamp = in.readLong();
    int sizeBytes = in.readChar();
    in.readFully(bytes, 0, sizeBytes);
    memory.store(Objects.requireNonNull(row), state, bytes, sizeBytes, storedStamp);
  }
}
