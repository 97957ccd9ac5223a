package flnet.gateway.core.command;

import flnet.gateway.core.message.OptionalService;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.ring.VirtualNode;
import flnet.gateway.core.ring.VirtualRing;
import flnet.gateway.core.transport.NetworkSettings;
import flnet.gateway.core.wire.Frame;
import flnet.gateway.core.wire.FrameWriter;
import flnet.gateway.core.wire.Message;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** A command service for node 10 of a virtual ring, and the frames of a tool. */
final class Desk {
  static final Inet4Address TOOL = (Inet4Address) InetAddress.getLoopbackAddress();

  final VirtualRing ring = new VirtualRing();
  final VirtualNode node;
  final CommandService service;

  /** The requests that have been handed to the ring thread. */
  final List<Message> changes = new ArrayList<>();

  Desk(OptionalService... services) {
    node = ring.add(NodeSettings.builder(10).area2(0, 16).services(Set.of(services)).build());
    service =
        new CommandService(
            new NetworkSettings("line", TOOL, node.settings(), false, Set.of(TOOL)),
            node::snapshot,
            request -> {
              changes.add(request);
              return CompletableFuture.completedFuture(node.node().serve(request));
            },
            ring);
  }

  static byte[] frame(int to, Message message) {
    ByteBuffer frame = new FrameWriter(254, 50, 0).message(to, 7, message);
    byte[] bytes = new byte[frame.remaining()];
    frame.get(bytes);
    return bytes;
  }

  static Message message(byte[] frame) {
    return new Frame().wrap(ByteBuffer.wrap(frame)).message().orElseThrow();
  }

  Optional<Message> send(byte[] datagram) {
    return service
        .answerDatagram(ByteBuffer.wrap(datagram), TOOL)
        .map(CompletableFuture::join)
        .map(Desk::message);
  }

  Message ask(Message request) {
    return send(frame(10, request)).orElseThrow();
  }
}
