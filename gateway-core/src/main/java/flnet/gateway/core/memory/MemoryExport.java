package flnet.gateway.core.memory;

import flnet.gateway.core.Internal;
import flnet.gateway.core.pipe.Records;
import flnet.gateway.core.slave.Solicitation;
import flnet.gateway.core.table.Counters;
import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.table.OwnStatus;
import flnet.gateway.core.table.RingStatus;
import flnet.gateway.core.wire.LogCounter;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Writes what has changed in common memory and the tables to a stream, for a {@link MemoryImport}
 * in another process. It never holds up the ring thread, and makes next to no garbage while only
 * words change. One thread at a time may use it.
 */
@Internal
public final class MemoryExport {
  /** The solicitations, in a form that is read back with its type. */
  record Solicited(List<Solicitation> all) {}

  static final LogCounter[] COUNTERS = LogCounter.values();

  private final CommonMemory memory;
  private final Counters counters;
  private final Supplier<RingStatus> ring;
  private final Slot.Buffer buffer = new Slot.Buffer();
  private final JournalPipe journalPipe = new JournalPipe();
  private final long[] sentStamps = new long[CommonMemory.SLOTS];
  private final @Nullable NodeEntry[] sentRows = new NodeEntry[CommonMemory.SLOTS];
  private @Nullable OwnStatus sentSelf;
  private Solicited sentSolicited = new Solicited(List.of());

  public MemoryExport(CommonMemory memory, Counters counters, Supplier<RingStatus> ring) {
    this.memory = memory;
    this.counters = counters;
    this.ring = ring;
  }

  /** Writes one update, which holds everything that has changed since the last. */
  public void write(DataOutput out) throws IOException {
    // These are read first and applied last, so that a ring which is heard again cannot vouch for
    // rows from before the silence.
    OwnStatus self = memory.lastSelf();
    long heardAtNanos = memory.heardAtNanos();
    out.writeLong(memory.clock.nanos());
    journalPipe.write(out, memory.journal);
    for (int node = 1; node < CommonMemory.SLOTS; node++) {
      Slot slot = memory.slots.get(node);
      if (slot != null) {
        out.writeByte(node);
        out.writeChar(memory.allowableRefreshCycleMillis.getOpaque(node));
        writeSlot(out, node, slot);
      }
    }
    out.writeByte(0);
    for (LogCounter counter : COUNTERS) {
      out.writeInt(counters.get(counter));
    }
    writeRing(out, ring.get());
    writeSolicitations(out, memory.solicitations);
    writeIfNew(out, self, sentSelf);
    sentSelf = self;
    out.writeLong(heardAtNanos);
  }

  @SuppressWarnings("ReferenceEquality") // The list is made again only when it changes.
  private void writeSolicitations(DataOutput out, List<Solicitation> all) throws IOException {
    Solicited sent = sentSolicited;
    sentSolicited = all == sent.all() ? sent : new Solicited(all);
    writeIfNew(out, sentSolicited, sent);
  }

  private void writeSlot(DataOutput out, int node, Slot slot) throws IOException {
    long stamp = slot.copyInto(buffer, sentStamps[node]);
    out.writeBoolean(stamp != sentStamps[node]);
    if (stamp != sentStamps[node]) {
      writeIfNew(out, buffer.entry, sentRows[node]);
      out.writeByte(buffer.state.ordinal());
      out.writeLong(buffer.storedStamp);
      out.writeChar(buffer.sizeBytes);
      out.write(buffer.bytes, 0, buffer.sizeBytes);
      sentStamps[node] = stamp;
      sentRows[node] = buffer.entry;
    }
  }

  /** It is in every update, so it is written without the garbage of {@link Records}. */
  private static void writeRing(DataOutput out, RingStatus ring) throws IOException {
    out.writeInt(ring.nodeCount());
    out.writeInt(ring.tokenHolder());
    out.writeDouble(ring.refreshCycleMillis());
    out.writeDouble(ring.minRefreshCycleMillis());
    out.writeDouble(ring.maxRefreshCycleMillis());
    out.writeDouble(ring.allowableRefreshCycleMillis());
    out.writeInt(ring.minFrameIntervalMicros());
    out.writeInt(ring.rounds());
  }

  /** A row or a status is made again only when it changes, so its identity tells. */
  static void writeIfNew(DataOutput out, @Nullable Object value, @Nullable Object sent)
      throws IOException {
    out.writeBoolean(value != sent);
    if (value != sent) {
      Records.write(out, value);
    }
  }
}
