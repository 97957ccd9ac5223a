package flnet.gateway.app.demo;

import flnet.gateway.app.cli.CommandException;
import flnet.gateway.core.remoteio.SlaveDevice;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.sim.SimulatedSlave;
import flnet.gateway.core.slave.SlaveState;
import flnet.gateway.core.transport.NetworkSettings;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** Simulated slaves of remote I/O. The node number of each is its address's last number. */
final class Slaves implements AutoCloseable {
  private final List<SimulatedSlave> slaves = new ArrayList<>();
  private final Map<Integer, String> shown = new HashMap<>();

  /** Starts the slaves, or none of them. */
  Slaves(
      List<SlaveOption> fixed,
      List<SlaveOption> flexible,
      UnaryOperator<NodeSettings.Builder> settings) {
    try {
      fixed.forEach(option -> add(option, false, settings));
      refuseOverlaps();
      flexible.forEach(option -> add(option, true, settings));
      for (SimulatedSlave slave : slaves) {
        slave.start();
      }
    } catch (IllegalArgumentException e) {
      close();
      throw CommandException.badInput(
          e.getMessage() + "; use a lower node number, or --flexible-slave.");
    } catch (IOException e) {
      close();
      throw CommandException.failure(String.valueOf(e.getMessage()));
    }
  }

  /** Prints a line for each slave that says what it is. */
  void describe(PrintWriter out) {
    for (SimulatedSlave slave : slaves) {
      NetworkSettings settings = slave.network().settings();
      out.println(
          "Node "
              + settings.node().node()
              + " on "
              + settings.address().getHostAddress()
              + " is a "
              + (slave.device().isFlexible() ? "flexible" : "fixed")
              + " slave with "
              + slave.device().type()
              + (slave.device().isFlexible() ? ", and is silent until a master solicits it" : ""));
    }
  }

  /** Prints a line for each slave whose state or outputs have changed since the last call. */
  void printChanges(PrintWriter out) {
    for (SimulatedSlave slave : slaves) {
      int node = slave.network().settings().node().node();
      SlaveState state = slave.device().state();
      BitSet outputs = slave.device().outputs();
      String line =
          "Slave "
              + node
              + " is "
              + state.label()
              + ", outputs on: "
              + (outputs.isEmpty()
                  ? "none"
                  : outputs.stream().mapToObj(String::valueOf).collect(Collectors.joining(", ")));
      if (state != SlaveState.ABSENT && !line.equals(shown.put(node, line))) {
        out.println(line);
        out.flush();
      }
    }
  }

  @Override
  public void close() {
    slaves.forEach(SimulatedSlave::close);
  }

  private void refuseOverlaps() {
    List<NodeSettings> fixed =
        slaves.stream().map(slave -> slave.network().settings().node()).toList();
    for (NodeSettings one : fixed) {
      for (NodeSettings other : fixed) {
        if (one.node() < other.node() && one.area2().overlaps(other.area2())) {
          close();
          throw CommandException.badInput(
              "The fixed slaves "
                  + one.node()
                  + " and "
                  + other.node()
                  + " overlap, since each further 64 points take the next node number; leave that number out.");
        }
      }
    }
  }

  private void add(
      SlaveOption option, boolean flexible, UnaryOperator<NodeSettings.Builder> settings) {
    int node = Line.nodeOf(option.address());
    SlaveDevice device = new SlaveDevice(option.type(), flexible);
    NodeSettings made = settings.apply(device.settings(node, "SLAVE" + node)).build();
    slaves.add(
        new SimulatedSlave(
            new NetworkSettings("simulated SLAVE" + node, option.address(), made), device));
  }
}
