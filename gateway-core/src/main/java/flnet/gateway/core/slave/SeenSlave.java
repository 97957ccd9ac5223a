package flnet.gateway.core.slave;

import flnet.gateway.core.Internal;
import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.Frame;
import flnet.gateway.core.wire.WordRange;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A slave as the ring shows it, with no configuration.
 *
 * @param type null for a slave that is solicited and has not been heard
 * @param master the node that the slave names as its master, or that solicits it; 0 if there is
 *     none
 * @param allocation where its words lie. A flexible slave's outputs and output status have no words
 *     unless a solicitation has shown them.
 */
@Internal
public record SeenSlave(
    @Nullable SlaveType type, SlaveState state, int master, Allocation allocation) {
  /**
   * Recognises a slave in a node's turn, or returns null. No flag marks one, so all of the node's
   * words must be explained: a known state and a whole type in its status, and the inputs of that
   * type.
   *
   * @param solicited the latest solicitation of the node, if one was heard
   */
  public static @Nullable SeenSlave in(NodeWords turn, @Nullable Solicitation solicited) {
    NodeEntry row = turn.entry();
    if (row.area1().size() + row.area2().size()
        > SlaveType.MAX_POINTS / 16 + SlaveType.MAX_POINTS / 4) {
      return null;
    }
    for (Area area : Area.values()) {
      WordRange range = row.range(area);
      // The status lies at one end of a range, so it starts at the first word or at whole blocks
      // before the end.
      SeenSlave seen = withStatusAt(turn, area, range.start(), solicited);
      for (int word = range.end() - StatusWords.PER_BLOCK;
          seen == null && word > range.start();
          word -= StatusWords.PER_BLOCK) {
        seen = withStatusAt(turn, area, word, solicited);
      }
      if (seen != null) {
        return seen;
      }
    }
    return null;
  }

  /** Returns a slave that only a solicitation has shown. */
  public static SeenSlave absent(Solicitation solicited) {
    return new SeenSlave(null, SlaveState.ABSENT, solicited.master(), solicited.allocation());
  }

  /** Returns whether this is a flexible slave that has its addresses from this node. */
  public boolean isBoundTo(int node) {
    return allocation.flexible() && master == node;
  }

  public int node() {
    return allocation.node();
  }

  /**
   * Returns the slave in words, such as "fixed slave with 32 inputs and 32 outputs, Running, master
   * 10".
   */
  public String description() {
    return (allocation.flexible() ? "flexible slave" : "fixed slave")
        + (type == null ? "" : " with " + type)
        + ", "
        + state.label()
        + (master == 0 ? "" : (type == null ? ", solicited by node " : ", master ") + master);
  }

  private static @Nullable SeenSlave withStatusAt(
      NodeWords turn, Area area, int word, @Nullable Solicitation solicited) {
    NodeEntry row = turn.entry();
    SlaveType type = SlaveType.read(turn, area, word);
    if (type == null) {
      return null;
    }
    Region status = new Region(area, word, type.statusWords());
    Region inputs = inputsBeside(status, row);
    SlaveState state = SlaveState.of(turn.word(area, word + StatusWords.STATE));
    int master = turn.word(area, word + StatusWords.MASTER);
    if (inputs == null
        || inputs.sizeWords() < SlaveType.wordsFor(type.inputs())
        || inputs.sizeWords() > SlaveType.wordsFor(SlaveType.BLOCK_POINTS * type.blocks())
        || state == SlaveState.UNKNOWN
        || master >= Frame.EVERYONE) {
      return null;
    }
    Allocation allocation =
        new Allocation(row.node(), true, inputs, status, Region.NONE, Region.NONE);
    if (solicited != null
        && solicited.allocation().flexible()
        && solicited.allocation().inputStatus().address() == status.address()) {
      allocation = solicited.allocation();
    } else if (Allocation.fitsFixed(row.node(), type)) {
      Allocation fixed = Allocation.fixed(row.node(), type);
      allocation =
          fixed.inputStatus().equals(status) && fixed.inputs().address() == inputs.address()
              ? fixed
              : allocation;
    }
    return new SeenSlave(type, state, master, allocation);
  }

  /** Returns the node's words other than its status, or null unless they are consecutive. */
  private static @Nullable Region inputsBeside(Region status, NodeEntry row) {
    WordRange same = row.range(status.area());
    Area otherArea = status.area() == Area.ONE ? Area.TWO : Area.ONE;
    WordRange other = row.range(otherArea);
    List<Region> rest =
        Stream.of(
                new Region(status.area(), same.start(), status.word() - same.start()),
                new Region(status.area(), status.end(), same.end() - status.end()),
                new Region(otherArea, other.start(), other.size()))
            .filter(region -> region.sizeWords() > 0)
            .toList();
    return rest.size() > 1 ? null : rest.isEmpty() ? Region.NONE : rest.get(0);
  }
}
