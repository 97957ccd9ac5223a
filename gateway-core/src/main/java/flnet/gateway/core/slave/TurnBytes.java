package flnet.gateway.core.slave;

import flnet.gateway.core.Internal;
import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.wire.Area;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A view of a turn's data as it came off the wire. It can be pointed at the next turn. */
@Internal
public final class TurnBytes implements NodeWords {
  private @Nullable NodeEntry entry;
  private byte[] bytes = {};

  /** Views a node's area 1 and then its area 2, in little-endian words. */
  public TurnBytes wrap(NodeEntry row, byte[] data) {
    entry = row;
    bytes = data;
    return this;
  }

  @Override
  public NodeEntry entry() {
    return Objects.requireNonNull(entry, "The view has no turn yet");
  }

  @Override
  public int word(Area area, int word) {
    int at =
        2 * (word - entry().range(area).start() + (area == Area.ONE ? 0 : entry().area1().size()));
    return (bytes[at] & 0xFF) | (bytes[at + 1] & 0xFF) << 8;
  }
}
