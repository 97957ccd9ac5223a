package flnet.gateway.app.web;

import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.remoteio.SlaveWatch;
import flnet.gateway.core.slave.Allocation;
import flnet.gateway.core.slave.Region;
import flnet.gateway.core.slave.SeenSlave;
import flnet.gateway.core.slave.Slave;
import flnet.gateway.core.slave.SlaveState;
import flnet.gateway.core.slave.SlaveType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One slave of remote I/O on the page: a configured one, or one that the ring shows.
 *
 * @param name empty unless the slave is configured
 * @param type the configured type, or else the one that the slave shows; null if neither is known
 * @param master the node that the slave obeys; 0 if that is not known
 * @param solicited the latest solicitation of the slave; null if none was heard
 * @param driven whether the gateway is its master
 */
record SlaveRow(
    int node,
    String name,
    boolean flexible,
    @Nullable SlaveType type,
    SlaveState state,
    int master,
    @Nullable Solicited solicited,
    Words inputs,
    Words outputs,
    boolean driven,
    String problem) {
  record Solicited(int master, long atMillis) {}

  record Words(int area, int start, int size) {
    Words(Region region) {
      this(region.area().number(), region.word(), region.sizeWords());
    }
  }

  /** Returns the rows in order of node number. {@code say} translates a message. */
  static List<SlaveRow> all(Snapshot snapshot, UnaryOperator<String> say) {
    Map<Integer, Solicited> solicited = new HashMap<>();
    snapshot
        .solicitations()
        .forEach(
            entry ->
                solicited.put(
                    entry.allocation().node(), new Solicited(entry.master(), entry.atMillis())));
    Map<Integer, SlaveRow> rows = new TreeMap<>();
    for (SeenSlave seen : SlaveWatch.seen(snapshot)) {
      Allocation at = seen.allocation();
      rows.put(
          seen.node(),
          new SlaveRow(
              seen.node(),
              "",
              at.flexible(),
              seen.type(),
              seen.state(),
              seen.type() == null ? 0 : seen.master(),
              solicited.get(seen.node()),
              new Words(at.inputs()),
              new Words(at.outputs()),
              false,
              ""));
    }
    for (Slave slave : snapshot.slaves().map().slaves()) {
      Allocation at = slave.allocation();
      SlaveRow seen = rows.get(slave.node());
      rows.put(
          slave.node(),
          new SlaveRow(
              slave.node(),
              slave.name(),
              at.flexible(),
              slave.type(),
              snapshot.slaves().state(slave),
              seen == null ? 0 : seen.master(),
              solicited.get(slave.node()),
              new Words(at.inputs()),
              new Words(at.outputs()),
              slave.isDriven(),
              say.apply(SlaveWatch.problem(slave, snapshot))));
    }
    return List.copyOf(rows.values());
  }
}
