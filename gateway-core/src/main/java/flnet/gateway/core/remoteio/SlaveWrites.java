package flnet.gateway.core.remoteio;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.Internal;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.memory.SlaveStates;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.slave.Allocation;
import flnet.gateway.core.slave.Diagnosis;
import flnet.gateway.core.slave.Slave;
import flnet.gateway.core.slave.SlaveMap;
import flnet.gateway.core.slave.SlaveState;
import flnet.gateway.core.wire.Area;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The rules for writes to the words of slaves. The ring thread has the last word, and other threads
 * ask early.
 */
@Internal
public final class SlaveWrites {
  private SlaveWrites() {}

  /**
   * Returns why no write may ever change these words, or null if none of them can command a slave.
   */
  public static @Nullable String whyClosed(SlaveMap slaves, Area area, int word, int sizeWords) {
    SlaveMap.Use status = slaves.first(SlaveMap.Part.OUTPUT_STATUS, area, word, sizeWords);
    if (status != null) {
      return "These words command slave "
          + status.slave().name()
          + ", and cannot be written; use its methods Run and Stop";
    }
    return slaves.hasSpare(Allocation.FIXED_OUTPUT_STATUS, area, word, sizeWords)
        ? "These words would command a fixed slave that is not configured; use words outside 1024-2047"
        : null;
  }

  /** Returns why a write is refused in the state that a snapshot shows, or null if it is not. */
  public static @Nullable FlnetException refusal(CyclicWrite write, Snapshot snapshot) {
    SlaveStates states = snapshot.slaves();
    return refusal(
        write,
        states.map(),
        slave -> states.state(slave) == SlaveState.RUNNING ? null : states.diagnosis(slave));
  }

  /**
   * Returns why a write is refused, or null. {@code ifIdle} gives a slave's diagnosis, or null if
   * it is running.
   */
  static @Nullable FlnetException refusal(
      CyclicWrite write, SlaveMap slaves, Function<Slave, @Nullable Diagnosis> ifIdle) {
    String closed = whyClosed(slaves, write.area(), write.word(), write.values().length);
    if (closed != null) {
      return new FlnetException(FlnetException.Reason.NOT_OWN_AREA, closed);
    }
    for (int i = 0; !slaves.isEmpty() && i < write.values().length; i++) {
      SlaveMap.Use use = slaves.at(write.area(), write.word() + i);
      Diagnosis idle = use == null ? null : ifIdle.apply(use.slave());
      if (use != null && idle != null) {
        return new FlnetException(
            DrivenSlave.reasonOf(idle),
            "Slave " + use.slave().name() + " is not running, so its output was not written");
      }
    }
    return null;
  }

  /**
   * Returns whether a write has a word that a slave, configured or not, may read. Such words take
   * no block write.
   */
  public static boolean reachesSlaves(SlaveMap slaves, CyclicWrite write) {
    return touches(slaves, write)
        || Stream.of(Allocation.FIXED_OUTPUTS, Allocation.FIXED_OUTPUT_STATUS)
            .anyMatch(
                zone -> slaves.hasSpare(zone, write.area(), write.word(), write.values().length));
  }

  /** Returns whether a write has any word of a configured slave. */
  public static boolean touches(SlaveMap slaves, CyclicWrite write) {
    for (int i = 0; !slaves.isEmpty() && i < write.values().length; i++) {
      if (slaves.at(write.area(), write.word() + i) != null) {
        return true;
      }
    }
    return false;
  }

  /** Returns a preset that leaves status words alone, and can only switch outputs off. */
  static CyclicWrite harmless(SlaveMap slaves, CyclicWrite preset) {
    short[] masks = preset.masks().clone();
    short[] values = preset.values().clone();
    for (int i = 0; i < masks.length; i++) {
      SlaveMap.Use use = slaves.at(preset.area(), preset.word() + i);
      if (whyClosed(slaves, preset.area(), preset.word() + i, 1) != null) {
        masks[i] = 0;
      } else if (use != null) {
        values[i] = 0;
      }
    }
    return new CyclicWrite(preset.area(), preset.word(), values, masks);
  }
}
