package flnet.gateway.core.slave;

import flnet.gateway.core.Internal;
import flnet.gateway.core.wire.Area;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The configured slaves of a network, and the words that belong to each. It is immutable. */
@Internal
public final class SlaveMap {
  public static final SlaveMap NONE = new SlaveMap(List.of());

  /** What a word is to its slave. */
  public enum Part {
    INPUTS,
    OUTPUTS,
    INPUT_STATUS,
    OUTPUT_STATUS
  }

  /** One region of a slave. */
  public record Use(Slave slave, Part part, Region region) {}

  private final List<Slave> slaves;
  private final boolean drivesFixed;

  /**
   * The use of each word of area 1, and then of area 2. It has no elements if there is no slave.
   */
  private final @Nullable Use[] uses;

  private SlaveMap(List<Slave> slaves) {
    this.slaves = List.copyOf(slaves);
    drivesFixed =
        slaves.stream().anyMatch(slave -> slave.isDriven() && !slave.allocation().flexible());
    uses = new Use[slaves.isEmpty() ? 0 : Area.ONE.sizeWords() + Area.TWO.sizeWords()];
    for (Slave slave : slaves) {
      for (Use use : usesOf(slave)) {
        Region region = use.region();
        Arrays.fill(
            uses, indexOf(region.area(), region.word()), indexOf(region.area(), region.end()), use);
      }
    }
  }

  /** Makes the map of slaves whose regions fit their areas and do not overlap. */
  public static SlaveMap of(List<Slave> slaves) {
    return slaves.isEmpty() ? NONE : new SlaveMap(slaves);
  }

  /** Returns a slave's four regions. */
  public static List<Use> usesOf(Slave slave) {
    Allocation at = slave.allocation();
    return List.of(
        new Use(slave, Part.INPUTS, at.inputs()),
        new Use(slave, Part.INPUT_STATUS, at.inputStatus()),
        new Use(slave, Part.OUTPUTS, at.outputs()),
        new Use(slave, Part.OUTPUT_STATUS, at.outputStatus()));
  }

  /** Returns the slaves in the order of the configuration. */
  public List<Slave> slaves() {
    return slaves;
  }

  public boolean isEmpty() {
    return slaves.isEmpty();
  }

  /** Returns whether this node is the master of any fixed slave. */
  public boolean drivesFixed() {
    return drivesFixed;
  }

  /** Returns the slave with this node number, or null if there is none. It allocates nothing. */
  public @Nullable Slave ofNode(int node) {
    for (int i = 0; i < slaves.size(); i++) {
      if (slaves.get(i).node() == node) {
        return slaves.get(i);
      }
    }
    return null;
  }

  /** Returns what a word is used for, or null if it belongs to no slave. */
  public @Nullable Use at(Area area, int word) {
    return uses.length == 0 ? null : uses[indexOf(area, word)];
  }

  /** Returns the first use of this kind among some words, or null if there is none. */
  public @Nullable Use first(Part part, Area area, int word, int sizeWords) {
    for (int i = 0; uses.length > 0 && i < sizeWords; i++) {
      Use use = at(area, word + i);
      if (use != null && use.part() == part) {
        return use;
      }
    }
    return null;
  }

  /**
   * Returns whether any of these words lies in a zone of fixed slaves, and is no configured
   * slave's. A master of fixed slaves must send such words too, and a slave with their number would
   * obey them.
   */
  public boolean hasSpare(Region zone, Area area, int word, int sizeWords) {
    for (int i = word; drivesFixed && area == zone.area() && i < word + sizeWords; i++) {
      if (zone.range().contains(i, 1) && at(area, i) == null) {
        return true;
      }
    }
    return false;
  }

  private static int indexOf(Area area, int word) {
    return word + (area == Area.ONE ? 0 : Area.ONE.sizeWords());
  }
}
