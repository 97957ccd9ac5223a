package flnet.gateway.app.demo;

import flnet.gateway.app.cli.CommandException;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.sim.SimulatedPlc;
import flnet.gateway.core.transport.NetworkSettings;
import java.io.IOException;
import java.net.Inet4Address;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;

/** Simulated PLCs, each playing the machine of its node number. */
final class Line implements AutoCloseable {
  /** The node numbers of the press, the robot and the conveyor. */
  static final List<Integer> NODES = List.of(1, 2, 3);

  /**
   * The PLCs' frame interval: long enough to leave the CPU mostly idle, and short enough that the
   * token goes round faster than a PLC scans.
   */
  static final int FRAME_INTERVAL_MICROS = 3000;

  private static final List<String> NAMES = List.of("PRESS", "ROBOT", "CONVEYOR");

  private final List<SimulatedPlc> plcs = new ArrayList<>();

  /** Starts a PLC on each address. Its node number is the address's last number. */
  Line(List<Inet4Address> addresses, UnaryOperator<NodeSettings.Builder> settings) {
    try {
      for (Inet4Address address : addresses) {
        int node = nodeOf(address);
        NodeSettings made = settings.apply(settingsOf(node)).build();
        String name = "simulated " + made.identity().name();
        plcs.add(new SimulatedPlc(new NetworkSettings(name, address, made), programOf(node)));
        plcs.get(plcs.size() - 1).start();
      }
    } catch (IOException e) {
      close();
      throw CommandException.failure(String.valueOf(e.getMessage()));
    }
  }

  static int nodeOf(Inet4Address address) {
    return Byte.toUnsignedInt(address.getAddress()[3]);
  }

  /** The addresses of the three machines beside this one. */
  static List<Inet4Address> beside(Inet4Address address) {
    return NODES.stream().map(node -> beside(address, node)).toList();
  }

  static Inet4Address beside(Inet4Address address, int node) {
    return new NodeAddress().convert(address.getHostAddress().replaceFirst("\\d+$", "") + node);
  }

  List<NetworkSettings> settings() {
    return plcs.stream().map(plc -> plc.network().settings()).toList();
  }

  @Override
  public void close() {
    plcs.forEach(SimulatedPlc::close);
  }

  private static NodeSettings.Builder settingsOf(int node) {
    return NODES.contains(node)
        ? SimulatedPlc.settings(node, NAMES.get(node - 1))
            .area1(4 * (node - 1), 4)
            .area2(64 * (node - 1), 64)
        : SimulatedPlc.settings(node, "PLC" + node)
            .area1(256 + node, 1)
            .area2(counterWord(node), 16);
  }

  private static SimulatedPlc.Program programOf(int node) {
    AtomicInteger scans = new AtomicInteger();
    return switch (node) {
      case 1 -> new Press();
      case 2 -> new Robot();
      case 3 -> new Conveyor();
      default ->
          (inputs, memory) ->
              new Image().int32(counterWord(node), scans.incrementAndGet()).writes();
    };
  }

  private static int counterWord(int node) {
    return 4096 + 16 * node;
  }
}
