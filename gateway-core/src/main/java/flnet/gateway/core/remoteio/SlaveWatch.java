package flnet.gateway.core.remoteio;

import flnet.gateway.core.Internal;
import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.access.Role;
import flnet.gateway.core.log.RepeatLimit;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.slave.Allocation;
import flnet.gateway.core.slave.Diagnosis;
import flnet.gateway.core.slave.NodeWords;
import flnet.gateway.core.slave.SeenSlave;
import flnet.gateway.core.slave.Slave;
import flnet.gateway.core.slave.SlaveState;
import flnet.gateway.core.slave.Solicitation;
import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.transport.Network;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds the slaves that a ring has, configured or not. As a listener on the change thread it logs
 * how the configured ones change, and warns if this node sends the words of any other.
 */
@Internal
public final class SlaveWatch implements Network.ChangeListener {
  /** The lowest role that may start a slave. */
  public static final Role TO_RUN = Role.ENGINEER;

  /** The lowest role that may stop a slave, or write its outputs. */
  public static final Role TO_OPERATE = Role.OPERATOR;

  private static final int LOOK_MILLIS = 1000;
  private static final int LINES_PER_MINUTE = 10;
  private static final Logger LOG = LoggerFactory.getLogger(SlaveWatch.class);

  private final Network network;
  private final RepeatLimit lines = new RepeatLimit(LINES_PER_MINUTE);
  private Set<Integer> warned = Set.of();
  private long lookedAtMillis;

  public SlaveWatch(Network network) {
    this.network = network;
  }

  /**
   * Returns the slaves in the ring, and those that a master has solicited lately, in order of
   * number.
   */
  public static List<SeenSlave> seen(Snapshot snapshot) {
    Map<Integer, Solicitation> solicited = new HashMap<>();
    Map<Integer, SeenSlave> slaves = new TreeMap<>();
    for (Solicitation entry : snapshot.solicitations()) {
      int node = entry.allocation().node();
      solicited.put(node, entry);
      if (snapshot.takenAtMillis() - entry.atMillis() < Solicitation.LASTS_MILLIS
          && snapshot.turnOf(node) == null) {
        slaves.put(node, SeenSlave.absent(entry));
      }
    }
    for (NodeEntry row : snapshot.nodes()) {
      NodeWords turn = snapshot.turnOf(row.node());
      boolean own = snapshot.self().inRing() && row.node() == snapshot.self().entry().node();
      SeenSlave slave = turn == null || own ? null : SeenSlave.in(turn, solicited.get(row.node()));
      if (slave != null) {
        slaves.put(row.node(), slave);
      }
    }
    return List.copyOf(slaves.values());
  }

  /**
   * Returns what an engineer should look at: the configured slaves that are at fault, and the
   * warnings.
   */
  public static List<String> problems(Snapshot snapshot) {
    List<String> problems = new ArrayList<>();
    for (Slave slave : snapshot.slaves().map().slaves()) {
      String problem = problem(slave, snapshot);
      if (!problem.isEmpty() && snapshot.self().ringHeard()) {
        problems.add(problem);
      }
    }
    problems.addAll(unasked(snapshot).values());
    return problems;
  }

  /**
   * Returns what is wrong with a configured slave, and the fix. It is empty if the slave is running
   * or stopped.
   */
  public static String problem(Slave slave, Snapshot snapshot) {
    Diagnosis diagnosis = snapshot.slaves().diagnosis(slave);
    return diagnosis == Diagnosis.RUNNING || diagnosis == Diagnosis.STOPPED
        ? ""
        : diagnosis.explain(slave, snapshot.turnOf(slave.node()));
  }

  /**
   * Returns a warning for each slave in the ring whose outputs this node sends without being told
   * to, by its number.
   */
  public static Map<Integer, String> unasked(Snapshot snapshot) {
    Map<Integer, String> warnings = new TreeMap<>();
    NodeEntry own = snapshot.self().entry();
    if (!snapshot.self().inRing() || own.area1().size() + own.area2().size() == 0) {
      return warnings;
    }
    for (SeenSlave slave : seen(snapshot)) {
      Slave configured = snapshot.slaves().map().ofNode(slave.node());
      if (slave.state() == SlaveState.ABSENT || (configured != null && configured.isDriven())) {
        continue;
      }
      Allocation at = slave.allocation();
      if (slave.isBoundTo(own.node())) {
        warnings.put(slave.node(), Strays.explain(slave.node()));
      } else if (at.outputs().overlaps(own) || at.outputStatus().overlaps(own)) {
        warnings.put(
            slave.node(),
            "Node "
                + slave.node()
                + " is a slave of remote I/O, and takes its orders from "
                + (at.outputStatus().overlaps(own) ? at.outputStatus() : at.outputs())
                + ", which this node sends. A write there can move its outputs. Move this node's areas, or add the slave to remote-io.");
      }
    }
    return warnings;
  }

  @Override
  public void changed(Snapshot earlier, Snapshot now) {
    for (Slave slave : now.slaves().map().slaves()) {
      SlaveState state = now.slaves().state(slave);
      if (state != earlier.slaves().state(slave)
          && lines.judge(slave.node(), System.nanoTime()).passes()) {
        LOG.info("{}: Slave {} is now {}", network.settings().name(), slave.name(), state.label());
      }
    }
    if (Math.abs(now.takenAtMillis() - lookedAtMillis) >= LOOK_MILLIS) {
      lookedAtMillis = now.takenAtMillis();
      Map<Integer, String> warnings = unasked(now);
      warnings.forEach(
          (node, text) -> {
            if (!warned.contains(node)) {
              network.report(new NetworkEvent.Fault(NetworkEvent.Fault.Kind.REMOTE_IO, text));
            }
          });
      warned = warnings.keySet();
    }
  }
}
