package flnet.gateway.core.remoteio;

import flnet.gateway.core.slave.NodeWords;
import flnet.gateway.core.slave.SeenSlave;
import flnet.gateway.core.wire.Frame;
import java.util.BitSet;

/**
 * Finds the flexible slaves that are bound to this master and are not configured, as after one was
 * taken out of the file. Nothing shows which words such a slave reads, so they may now be another
 * slave's.
 */
final class Strays {
  /** A node is looked at in this many of its first turns, since that allocates. */
  private static final int TURNS = 8;

  private final int[] turnsHeard = new int[Frame.EVERYONE];
  private final BitSet nodes = new BitSet(Frame.EVERYONE);

  /**
   * Takes a turn of a node that this master does not drive, and returns whether that is a new
   * stray.
   */
  boolean heard(NodeWords turn, int master) {
    int node = turn.entry().node();
    if (turnsHeard[node] == TURNS) {
      return false;
    }
    turnsHeard[node]++;
    SeenSlave seen = SeenSlave.in(turn, null);
    if (seen == null || !seen.isBoundTo(master)) {
      return false;
    }
    turnsHeard[node] = TURNS;
    nodes.set(node);
    return true;
  }

  void lost(int node) {
    turnsHeard[node] = 0;
    nodes.clear(node);
  }

  /** Returns the lowest number of a stray, or -1 if there is none. */
  int first() {
    return nodes.nextSetBit(0);
  }

  static String explain(int node) {
    return "Node "
        + node
        + " is a flexible slave that obeys this node and is not configured, so it may obey any of its words. No slave is started meanwhile. Switch it off and on, or add it to remote-io.";
  }
}
