package flnet.gateway.core.memory;

import flnet.gateway.core.Internal;
import flnet.gateway.core.NodeClock;
import flnet.gateway.core.slave.SlaveMap;
import flnet.gateway.core.table.Counters;
import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.table.OwnStatus;
import flnet.gateway.core.table.RingStatus;
import org.jspecify.annotations.Nullable;

/**
 * Plays a {@link TurnJournal} into a copy of common memory, and gives a snapshot after each change.
 * Those snapshots judge quality as any other does. Their time is that of the change. They hold no
 * counters, and only the present figures of the ring. One thread at a time may use it.
 */
@Internal
public final class TurnReplay {
  /** Hears of every change, in order. */
  public interface Listener {
    /**
     * Takes the state after one change. A state comes again while nothing changes.
     *
     * @param untilMillis the latest time at which that state is known to have held
     */
    void turn(Snapshot now, long untilMillis);

    /** Says that changes are missing, from this time since the epoch until the next turn. */
    void lost(long sinceMillis);
  }

  /**
   * How far the journal is taken to lag behind the present, since it may come through a pipe. After
   * a pause of this process, for example, the ring looks silent until that pipe has been read.
   */
  private static final long LAG_MILLIS = 100;

  private final TurnJournal journal;
  private final TurnJournal.Entry entry = new TurnJournal.Entry();

  /** The replayed common memory, or null from a loss until recording begins again. */
  private @Nullable Copy copy;

  /** The first of the present snapshots that have shown a silence which the journal does not. */
  private @Nullable Snapshot firstSilent;

  public TurnReplay(TurnJournal journal) {
    this.journal = journal;
  }

  /** Whether the journal is being recorded. If not, the caller should ask the node to begin. */
  public boolean isRecording() {
    return copy != null;
  }

  /**
   * Gives a listener the changes that wait, or else the last state again.
   *
   * @param present a snapshot that was taken before this call
   */
  public void play(Snapshot present, Listener listener) {
    int waiting = journal.waiting();
    for (int i = 0; i < waiting; i++) {
      journal.take(entry);
      firstSilent = null;
      apply(present, listener);
    }
    if (waiting == 0 && copy != null && copy.shown != null) {
      Snapshot same = judgeSilence(copy, copy.shown, present);
      long settledMillis = present.takenAtMillis() - LAG_MILLIS;
      boolean recent = Math.abs(present.takenAtMillis() - same.takenAtMillis()) < LAG_MILLIS;
      listener.turn(same, recent ? same.takenAtMillis() : settledMillis);
    }
  }

  private void apply(Snapshot present, Listener listener) {
    if (entry.subject == TurnJournal.Mark.LOST) {
      copy = null;
      listener.lost(Stamps.millis(entry.stamp));
      return;
    }
    // Every other entry follows a BEGIN. A second BEGIN only repeats the state that the copy has.
    Copy target = copy == null ? new Copy(present.ring(), present.slaves().map()) : copy;
    copy = target;
    if (entry.subject instanceof NodeEntry row) {
      target.memory.store(row, entry.state, entry.bytes, entry.sizeBytes, entry.stamp);
    } else if (entry.subject instanceof OwnStatus self) {
      target.memory.setSelf(self);
    }
    if (target.shown != null || entry.subject == TurnJournal.Mark.READY) {
      long millis = Stamps.millis(entry.stamp);
      listener.turn(target.show(millis, entry.silent, present), millis);
    }
  }

  /**
   * Returns the state to show while no entry comes. A ring thread that hangs records nothing, so
   * whether the ring is heard is taken from the present snapshot.
   */
  private Snapshot judgeSilence(Copy target, Snapshot shown, Snapshot present) {
    boolean heard = present.self().ringHeard();
    if (heard || !shown.self().ringHeard()) {
      firstSilent = null;
      return heard && target.silent ? target.show(present.takenAtMillis(), false, present) : shown;
    }
    firstSilent = firstSilent == null ? present : firstSilent;
    long sinceMillis = firstSilent.takenAtMillis();
    return Math.abs(present.takenAtMillis() - sinceMillis) < LAG_MILLIS
        ? shown
        : target.show(sinceMillis, true, present);
  }

  /** The copy of common memory, whose clock stands at the time of its last change. */
  private static final class Copy implements NodeClock {
    private final CommonMemory memory;
    private final MemoryReader reader;
    private RingStatus ring;
    private long millis;
    private boolean silent;

    /** The last snapshot of this copy, or null until the journal has given the whole state. */
    private @Nullable Snapshot shown;

    Copy(RingStatus first, SlaveMap slaves) {
      memory = new CommonMemory(this, slaves);
      ring = first;
      reader = new MemoryReader(memory, new Counters(), () -> ring);
    }

    Snapshot show(long atMillis, boolean isSilent, Snapshot present) {
      millis = atMillis;
      silent = isSilent;
      ring = present.ring();
      memory.heard(isSilent ? -CommonMemory.STALE_NANOS : 0);
      shown = reader.snapshot();
      return shown;
    }

    @Override
    public long nanos() {
      return 0;
    }

    @Override
    public long epochMillis() {
      return millis;
    }
  }
}
