package flnet.gateway.app.capture;

import flnet.gateway.core.slave.SeenSlave;
import flnet.gateway.core.slave.Solicitation;
import flnet.gateway.core.slave.TurnBytes;
import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.wire.CyclicSet;
import flnet.gateway.core.wire.NodeIdentity;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Follows the slaves of remote I/O on one ring of a capture, and the solicitations that name them.
 */
final class SlaveTrail {
  private final Map<Integer, Solicitation> solicited = new HashMap<>();
  private final Map<Integer, SeenSlave> slaves = new TreeMap<>();
  private final TurnBytes turn = new TurnBytes();

  /** Returns each slave as the capture showed it last, in order of number. */
  Collection<SeenSlave> slaves() {
    return slaves.values();
  }

  void solicitation(Sighting sighting) {
    for (Solicitation entry :
        Solicitation.decode(sighting.frame(), sighting.time().toEpochMilli())) {
      solicited.put(entry.allocation().node(), entry);
      slaves.putIfAbsent(entry.allocation().node(), SeenSlave.absent(entry));
    }
  }

  /** Takes a whole set that has no ACK block, and remarks on a slave that is new or has changed. */
  void turn(CyclicSet set, List<Finding> found) {
    NodeEntry row = NodeEntry.of(set.header(), true, NodeIdentity.UNKNOWN);
    SeenSlave slave = SeenSlave.in(turn.wrap(row, set.data()), solicited.get(row.node()));
    if (slave != null && !slave.equals(slaves.put(row.node(), slave))) {
      found.add(
          new Finding(
              Finding.Kind.SLAVE,
              row.node(),
              "node " + row.node() + " is a " + slave.description()));
    }
  }
}
