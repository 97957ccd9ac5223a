package flnet.gateway.core.conformance;

import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.NodeClock;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.message.Device;
import flnet.gateway.core.message.MessageClient;
import flnet.gateway.core.message.OptionalService;
import flnet.gateway.core.ring.FrameSink;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.ring.RingNode;
import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.table.OwnStatus;
import flnet.gateway.core.wire.Port;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The equipment under test: the product's node, with its defaults apart from a table's values. */
final class Subject {
  final NodeSettings settings;
  final RingNode node;
  final MessageClient client;
  final List<NetworkEvent> events = new ArrayList<>();

  Subject(NodeSettings settings, @Nullable Device device, NodeClock clock, Consumer<Packet> wire) {
    this.settings = settings;
    FrameSink sink =
        new FrameSink() {
          @Override
          public void send(Port port, ByteBuffer frame) {
            byte[] bytes = new byte[frame.remaining()];
            frame.get(bytes);
            wire.accept(new Packet(port.number(), bytes, true));
          }

          @Override
          public int flush() {
            return 0;
          }
        };
    node = new RingNode(settings, device, 0x1234_5678, clock, sink, events::add);
    client = new MessageClient(node::send);
  }

  static NodeSettings.Builder settings(Parameters parameters, OptionalService... services) {
    return NodeSettings.builder(parameters.node)
        .name(parameters.name.isEmpty() ? "TargetNode" : parameters.name)
        .tokenWatchdogMillis(parameters.watchdogMillis)
        .minFrameIntervalMicros(100 * parameters.frameInterval)
        .area1(parameters.start1, parameters.size1)
        .area2(parameters.start2, parameters.size2)
        .services(Set.of(services));
  }

  void receive(Packet packet) {
    Port port =
        switch (packet.port) {
          case Packet.CYCLIC_PORT -> Port.CYCLIC;
          case Packet.MESSAGE_PORT -> Port.MESSAGE;
          default -> Port.JOIN;
        };
    node.receive(port, ByteBuffer.wrap(packet.bytes.clone()));
  }

  Snapshot snapshot() {
    return node.snapshot();
  }

  /** The own-node table. */
  OwnStatus self() {
    return snapshot().self();
  }

  /** A row of the participating-node table. */
  NodeEntry row(int number) {
    return Objects.requireNonNull(snapshot().node(number), "no row for node " + number);
  }

  boolean sees(int number) {
    NodeEntry row = snapshot().node(number);
    return row != null && row.participating();
  }

  /** The start and size of area 1, then of area 2. */
  static List<Integer> areas(NodeEntry row) {
    return List.of(
        row.area1().start(), row.area1().size(), row.area2().start(), row.area2().size());
  }
}
