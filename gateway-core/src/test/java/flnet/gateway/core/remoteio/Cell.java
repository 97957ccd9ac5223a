package flnet.gateway.core.remoteio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.ring.VirtualNode;
import flnet.gateway.core.ring.VirtualRing;
import flnet.gateway.core.slave.Allocation;
import flnet.gateway.core.slave.Hold;
import flnet.gateway.core.slave.Region;
import flnet.gateway.core.slave.Slave;
import flnet.gateway.core.slave.SlaveState;
import flnet.gateway.core.slave.SlaveType;
import flnet.gateway.core.wire.AckLayout;
import flnet.gateway.core.wire.Area;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** A master, node 100, with simulated slaves and a bystander, node 120, in virtual time. */
final class Cell {
  static final int MASTER = 100;
  static final SlaveType TYPE = new SlaveType(16, 16);

  final VirtualRing ring = new VirtualRing();
  final VirtualNode bystander =
      ring.add(NodeSettings.builder(120).area2(7000, 4).ackLayout(AckLayout.ASSUMED).build());
  private final Map<Integer, SlaveDevice> devices = new HashMap<>();

  static Slave fixed(int node, Slave.Control control, Hold... holds) {
    return new Slave("S" + node, TYPE, Allocation.fixed(node, TYPE), control, Set.of(holds), false);
  }

  /**
   * Makes a flexible slave that sends 17 words from {@code inputsAt}, and reads 17 from {@code
   * outputsAt}, in area 2.
   */
  static Slave flexible(int node, Slave.Control control, int inputsAt, int outputsAt) {
    return new Slave(
        "S" + node,
        TYPE,
        new Allocation(
            node,
            true,
            new Region(Area.TWO, inputsAt + 16, 1),
            new Region(Area.TWO, inputsAt, 16),
            new Region(Area.TWO, outputsAt + 16, 1),
            new Region(Area.TWO, outputsAt, 16)),
        control);
  }

  static NodeSettings.Builder masterOf(Slave... slaves) {
    return NodeSettings.builder(MASTER)
        .area1(256, 32)
        .area2(1024, 256)
        .ackLayout(AckLayout.ASSUMED)
        .slaves(List.of(slaves));
  }

  static CyclicWrite output(Slave slave, int word) {
    Region outputs = slave.allocation().outputs();
    return CyclicWrite.words(outputs.area(), outputs.word(), (short) word);
  }

  static List<String> faults(VirtualNode node) {
    return node.events(NetworkEvent.Fault.class).stream()
        .filter(fault -> fault.kind() == NetworkEvent.Fault.Kind.REMOTE_IO)
        .map(NetworkEvent.Fault::text)
        .toList();
  }

  static SlaveState state(VirtualNode viewer, Slave slave) {
    return viewer.snapshot().slaves().state(slave);
  }

  VirtualNode addSlave(Slave slave) {
    return addSlave(slave.node(), slave.type(), slave.allocation().flexible());
  }

  VirtualNode addSlave(int node, SlaveType type, boolean flexible) {
    SlaveDevice device = new SlaveDevice(type, flexible);
    devices.put(node, device);
    return ring.add(device.settings(node, "IO" + node).build(), device);
  }

  SlaveDevice device(Slave slave) {
    return devices.get(slave.node());
  }

  /** Returns the outputs of a slave that are on, as one word. */
  int outputs(Slave slave) {
    return device(slave).outputs().stream().map(point -> 1 << point).sum();
  }

  /** Starts a slave, and sets its outputs. */
  void run(VirtualNode master, Slave slave, int outputs) {
    ring.finish(master.node().commandSlave(slave.node(), true)).join();
    ring.finish(master.write(output(slave, outputs))).join();
    assertThat(outputs(slave)).isEqualTo(outputs);
  }

  void assertFails(CompletableFuture<?> request, FlnetException.Reason reason, String text) {
    assertThatThrownBy(ring.finish(request)::join)
        .cause()
        .hasMessageContaining(text)
        .isInstanceOfSatisfying(
            FlnetException.class, failure -> assertThat(failure.reason()).isEqualTo(reason));
  }
}
