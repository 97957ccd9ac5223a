package flnet.gateway.core.memory;

import flnet.gateway.core.Internal;
import flnet.gateway.core.slave.Diagnosis;
import flnet.gateway.core.slave.Hold;
import flnet.gateway.core.slave.Slave;
import flnet.gateway.core.slave.SlaveMap;
import flnet.gateway.core.slave.SlaveState;
import flnet.gateway.core.table.OwnStatus;
import flnet.gateway.core.wire.Area;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How each configured slave is in one snapshot. A state is worked out from the same turn as the
 * slave's inputs, so inputs that a stop has cleared are never Good. It is immutable, and made again
 * only when a slave changes.
 */
@Internal
public final class SlaveStates {
  private record Entry(Diagnosis diagnosis, Moment since) {}

  private final SlaveMap map;

  /** The entries by node number. There are none before the first snapshot, or without slaves. */
  private final @Nullable Entry[] entries;

  SlaveStates(SlaveMap map) {
    this(map, new Entry[0]);
  }

  private SlaveStates(SlaveMap map, @Nullable Entry[] entries) {
    this.map = map;
    this.entries = entries;
  }

  public SlaveMap map() {
    return map;
  }

  public Diagnosis diagnosis(Slave slave) {
    return entry(slave).diagnosis();
  }

  public SlaveState state(Slave slave) {
    return diagnosis(slave).state();
  }

  /** Returns when a slave's diagnosis last changed, in milliseconds since the epoch. */
  public long changedAtMillis(Slave slave) {
    return entry(slave).since().millis();
  }

  /** Returns the states that these images show: this object itself, if none has changed. */
  SlaveStates after(@Nullable NodeImage[] images, OwnStatus self, Moment now) {
    @Nullable Entry[] next = null;
    for (int i = 0; i < map.slaves().size(); i++) {
      Slave slave = map.slaves().get(i);
      Diagnosis diagnosis =
          Diagnosis.of(
              slave,
              NodeImage.ifCurrent(images[slave.node()], self.ringHeard()),
              self.entry().node());
      if (entries.length == 0 || diagnosis != diagnosis(slave)) {
        next = next == null ? Arrays.copyOf(entries, CommonMemory.SLOTS) : next;
        next[slave.node()] = new Entry(diagnosis, now);
      }
    }
    return next == null ? this : new SlaveStates(map, next);
  }

  /**
   * Lowers the quality that some words have from their owner, if they are points of a slave that is
   * not running.
   */
  Quality limit(Quality ofOwner, Area area, int word, int sizeWords) {
    for (int i = 0; !map.isEmpty() && i < sizeWords; i++) {
      SlaveMap.Use use = pointsAt(area, word + i);
      if (use != null && !isLive(use)) {
        SlaveState state = state(use.slave());
        if (state == SlaveState.TYPE_MISMATCH) {
          return Quality.CONFIGURATION_ERROR;
        }
        return !ofOwner.hasValue()
            ? ofOwner
            : state == SlaveState.ABSENT ? Quality.NO_COMMUNICATION : Quality.OUT_OF_SERVICE;
      }
    }
    return ofOwner;
  }

  /**
   * Returns the later of a moment and the last change of the slaves whose points these words are.
   */
  Moment later(Moment moment, Area area, int word, int sizeWords) {
    Moment latest = moment;
    for (int i = 0; !map.isEmpty() && i < sizeWords; i++) {
      SlaveMap.Use use = pointsAt(area, word + i);
      latest = use == null ? latest : latest.later(entry(use.slave()).since());
    }
    return latest;
  }

  /** A stopped slave's outputs are known to be 0, unless it holds them or obeys another master. */
  private boolean isLive(SlaveMap.Use use) {
    Slave slave = use.slave();
    return state(slave) == SlaveState.RUNNING
        || (state(slave) == SlaveState.STOPPED
            && use.part() == SlaveMap.Part.OUTPUTS
            && slave.isDriven()
            && !slave.holds().contains(Hold.OUTPUTS_IN_STOP));
  }

  private SlaveMap.@Nullable Use pointsAt(Area area, int word) {
    SlaveMap.Use use = map.at(area, word);
    return use != null
            && (use.part() == SlaveMap.Part.INPUTS || use.part() == SlaveMap.Part.OUTPUTS)
        ? use
        : null;
  }

  private Entry entry(Slave slave) {
    return Objects.requireNonNull(entries[slave.node()], "The slave is not in this network");
  }
}
