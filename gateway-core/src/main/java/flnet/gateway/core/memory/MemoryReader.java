package flnet.gateway.core.memory;

import flnet.gateway.core.Internal;
import flnet.gateway.core.table.Counters;
import flnet.gateway.core.table.OwnStatus;
import flnet.gateway.core.table.RingStatus;
import flnet.gateway.core.wire.NodeLog;
import java.util.BitSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Makes snapshots, copying only the nodes that changed since the last. Threads that share a reader
 * wait for each other, so the ring thread has one of its own.
 */
@Internal
public final class MemoryReader {
  private final CommonMemory memory;
  private final Counters counters;
  private final Supplier<RingStatus> ring;
  private final Slot.@Nullable Copy[] copies = new Slot.Copy[CommonMemory.SLOTS];
  private @Nullable NodeImage[] images = new NodeImage[CommonMemory.SLOTS];
  private Owners owners = new Owners(images);
  private BitSet members = new BitSet();
  private long version = -1;
  private long snapshots;
  private long newestStamp;
  private StatusTimes.@Nullable State timed;
  private @Nullable StatusTimes times;
  private SlaveStates slaves;

  public MemoryReader(CommonMemory memory, Counters counters, Supplier<RingStatus> ring) {
    this.memory = memory;
    this.counters = counters;
    this.ring = ring;
    slaves = new SlaveStates(memory.slaves);
  }

  public synchronized Snapshot snapshot() {
    // The status is read before the rows, so that a ring which is heard again cannot make rows from
    // before the silence look current.
    OwnStatus self = memory.self();
    long latest = memory.version();
    if (latest != version) {
      version = latest;
      copyChanges();
    }
    Moment now = new Moment(memory.clock.epochMillis(), ++snapshots, newestStamp);
    slaves = slaves.after(images, self, now);
    return new Snapshot(
        now,
        statusTimes(self, now),
        self,
        ring.get(),
        NodeLog.of(counters::get, members),
        images,
        owners,
        allowableRefreshCycles(),
        slaves,
        memory.solicitations);
  }

  @SuppressWarnings("ReferenceEquality") // The owners are made again whenever a row changes.
  private StatusTimes statusTimes(OwnStatus self, Moment now) {
    if (times != null && timed != null && timed.owners() == owners && timed.self().equals(self)) {
      return times;
    }
    StatusTimes.State state = new StatusTimes.State(self, images, owners);
    times = times == null || timed == null ? new StatusTimes(now) : times.after(timed, state, now);
    timed = state;
    return times;
  }

  private void copyChanges() {
    images = images.clone();
    boolean rowsChanged = false;
    for (int node = 1; node < images.length; node++) {
      Slot slot = memory.slots.get(node);
      if (slot != null) {
        Slot.Copy copy = slot.copy(copies[node]);
        rowsChanged |= !copy.image().hasRowOf(images[node]);
        copies[node] = copy;
        images[node] = copy.image();
        newestStamp = Math.max(newestStamp, copy.image().storedStamp());
      }
    }
    if (rowsChanged) {
      owners = new Owners(images);
      members = new BitSet();
      for (NodeImage image : images) {
        if (image != null && image.entry().participating()) {
          members.set(image.entry().node());
        }
      }
    }
  }

  private char[] allowableRefreshCycles() {
    char[] millis = new char[CommonMemory.SLOTS];
    for (int node = members.nextSetBit(0); node >= 0; node = members.nextSetBit(node + 1)) {
      millis[node] = (char) memory.allowableRefreshCycleMillis.getOpaque(node);
    }
    return millis;
  }
}
