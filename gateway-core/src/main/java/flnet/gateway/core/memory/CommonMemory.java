package flnet.gateway.core.memory;

import flnet.gateway.core.Internal;
import flnet.gateway.core.NodeClock;
import flnet.gateway.core.slave.SlaveMap;
import flnet.gateway.core.slave.Solicitation;
import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.table.OwnStatus;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Where the ring thread leaves every node's row and words. It never waits for a reader. Other
 * threads read through a {@link MemoryReader}.
 */
@Internal
public final class CommonMemory {
  /** After this long without a frame, a node's words are not shown as good. */
  public static final long STALE_NANOS = 700 * NodeClock.NANOS_PER_MILLI;

  static final int SLOTS = 256;

  private static final byte[] NO_BYTES = {};

  final NodeClock clock;
  final SlaveMap slaves;
  final AtomicReferenceArray<@Nullable Slot> slots = new AtomicReferenceArray<>(SLOTS);
  final AtomicIntegerArray allowableRefreshCycleMillis = new AtomicIntegerArray(SLOTS);
  private final Stamps stamps;
  private final AtomicLong heardAtNanos = new AtomicLong(-STALE_NANOS);
  private final AtomicLong version = new AtomicLong();
  private final AtomicReference<@Nullable OwnStatus> self = new AtomicReference<>();

  /** The latest solicitation of each slave that any master has named. */
  volatile List<Solicitation> solicitations = List.of();

  /** It is null until somebody wants every turn. */
  volatile @Nullable TurnJournal journal;

  /** The journal while changes are to be added to it. Only the ring thread uses this. */
  private @Nullable TurnJournal recording;

  public CommonMemory(NodeClock clock) {
    this(clock, SlaveMap.NONE);
  }

  /**
   * Makes the memory of a network that has these slaves, whose states bear on the quality of their
   * points.
   */
  public CommonMemory(NodeClock clock, SlaveMap slaves) {
    this.slaves = slaves;
    this.clock = clock;
    stamps = new Stamps(clock);
  }

  /** Goes up with each change to a row, a word or this node's status. */
  public long version() {
    return version.get();
  }

  public void setSelf(OwnStatus status) {
    self.set(status);
    note(status);
    version.incrementAndGet();
  }

  public void setRow(NodeEntry row, DataState state) {
    Slot slot = slotFor(row);
    slot.setRow(row, state);
    noteSlot(slot);
    version.incrementAndGet();
  }

  /** Takes a node's turn: its row, and its area 1 and area 2 as they are on the wire. */
  public void setData(NodeEntry row, byte[] bytes, int sizeBytes) {
    Slot slot = slotFor(row);
    if (slot.setData(row, bytes, sizeBytes, stamps)) {
      if (recording != null) {
        slot.addTo(recording, isSilent(clock.nanos()), slot.storedStamp());
      }
      version.incrementAndGet();
    }
  }

  public void setAllowableRefreshCycleMillis(int node, int millis) {
    allowableRefreshCycleMillis.setOpaque(node, millis);
  }

  public void setSolicitations(List<Solicitation> latest) {
    solicitations = latest;
    version.incrementAndGet();
  }

  /** Notes a frame from another node. */
  public void heard(long atNanos) {
    // The journal shows a silence, and its end, even if nothing else changed during it.
    boolean endsSilence = recording != null && isSilent(atNanos);
    if (endsSilence) {
      note(lastSelf());
    }
    heardAtNanos.setRelease(atNanos);
    if (endsSilence) {
      note(lastSelf());
    }
  }

  /** The journal that {@link #recordTurns} fills. The first call allocates it. */
  public synchronized TurnJournal journal() {
    TurnJournal made = journal == null ? new TurnJournal() : journal;
    journal = made;
    return made;
  }

  /**
   * Adds the whole state to the {@link #journal}, and from then on every change; or stops that. A
   * journal that has overflowed needs this call again. Only the ring thread may make it, after
   * another thread has asked for the journal.
   */
  public void recordTurns(boolean on) {
    if (on) {
      recording = Objects.requireNonNull(journal, "Another thread allocates the journal");
      note(TurnJournal.Mark.BEGIN);
      for (int node = 1; node < SLOTS; node++) {
        noteSlot(slots.get(node));
      }
      note(lastSelf());
      note(TurnJournal.Mark.READY);
    } else {
      note(TurnJournal.Mark.LOST);
      recording = null;
    }
    version.incrementAndGet();
  }

  /**
   * Whether no frame has come for 700 ms. Readers check this themselves, so that a ring thread that
   * hangs shows as a silent ring.
   */
  public boolean isSilent(long nowNanos) {
    return nowNanos - heardAtNanos.getAcquire() >= STALE_NANOS;
  }

  long heardAtNanos() {
    return heardAtNanos.getAcquire();
  }

  /** Takes a slot's content from another process's memory. */
  void store(NodeEntry row, DataState state, byte[] bytes, int sizeBytes, long stamp) {
    slotFor(row).store(row, state, bytes, sizeBytes, stamp);
    version.incrementAndGet();
  }

  /** This node's status as the ring thread left it, whether or not the ring is still heard. */
  OwnStatus lastSelf() {
    return Objects.requireNonNull(self.get(), "The node sets its status first");
  }

  OwnStatus self() {
    OwnStatus status = lastSelf();
    return status.ringHeard() && isSilent(clock.nanos()) ? status.unheard() : status;
  }

  private void note(Object subject) {
    if (recording != null) {
      recording.add(subject, DataState.STALE, isSilent(clock.nanos()), stamps.now(), NO_BYTES, 0);
    }
  }

  private void noteSlot(@Nullable Slot slot) {
    if (recording != null && slot != null) {
      slot.addTo(recording, isSilent(clock.nanos()), stamps.now());
    }
  }

  private Slot slotFor(NodeEntry row) {
    Slot slot = slots.get(row.node());
    if (slot == null) {
      slot = new Slot(row);
      slots.set(row.node(), slot);
    }
    return slot;
  }
}
