package flnet.gateway.core.slave;

import flnet.gateway.core.Internal;
import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.wire.Area;

/** One node's row and words, as one of its turns had them. */
@Internal
public interface NodeWords {
  NodeEntry entry();

  /**
   * Returns a word that the node sends, 0 to 65535. Its address counts from the start of the area.
   */
  int word(Area area, int word);
}
