package flnet.gateway.core.remoteio;

import flnet.gateway.core.Internal;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.slave.Allocation;
import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.table.NodeState;
import flnet.gateway.core.wire.WordRange;
import java.util.List;

/** What the device level needs from the node that it is part of. */
@Internal
public interface RingAccess {
  NodeEntry own();

  NodeState state();

  /** Returns whether this node is a member of the ring, and has heard another lately. */
  boolean hearsRing();

  /** Returns the rows of the other nodes that get the token. */
  List<NodeEntry> members();

  /**
   * Sets this node's words for the next turn, and fails the writes that would follow and change
   * them.
   */
  void force(List<CyclicWrite> words, String why);

  /** Sends one solicitation frame with these slaves. */
  void solicit(List<Allocation> slaves);

  /** Leaves the ring if this node is in it, and joins with these areas. */
  void joinWith(WordRange area1, WordRange area2);

  /** Reports a fault of remote I/O. The text names the cause and the fix. */
  void report(String fault);
}
