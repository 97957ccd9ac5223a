package flnet.gateway.core.faults;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.message.MessageClient;
import flnet.gateway.core.message.OptionalService;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.ring.VirtualNode;
import flnet.gateway.core.ring.VirtualRing;
import flnet.gateway.core.ring.VirtualRing.Sent;
import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.table.NodeState;
import flnet.gateway.core.wire.AckLayout;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.Frame;
import flnet.gateway.core.wire.ParameterChange;
import flnet.gateway.core.wire.Port;
import flnet.gateway.core.wire.VendorKey;
import flnet.gateway.core.wire.WordRange;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A node takes damaged copies of real traffic, on every port and in every state. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class DamagedFrameTest {
  private static final int SEEDS = 15;
  private static final int BURSTS = 150;
  static final int SUBJECT = 10;
  static final List<Sent> TRAFFIC = recordTraffic();

  @ParameterizedTest
  @EnumSource(NodeState.class)
  void nothingThrowsOrStallsOrChangesAnotherNodesWords(NodeState state) {
    Mutator.forSeeds(
        SEEDS,
        random -> {
          VirtualRing ring = new VirtualRing(2);
          VirtualNode subject = subjectIn(state, ring, random);
          for (int i = 0; i < BURSTS; i++) {
            burst(subject, random);
            ring.run(random.nextInt(4) * random.nextInt(4));
          }
          if (ring.nodes().size() > 1 && !subject.snapshot().self().duplicateNodeNumber()) {
            ring.form();
          }
        });
  }

  /** A stretch of traffic in its order, so that whole sets occur, with some frames damaged. */
  private static void burst(VirtualNode subject, SplittableRandom random) {
    Snapshot before = subject.snapshot();
    BitSet mayChange = new BitSet();
    int first = random.nextInt(TRAFFIC.size());
    for (Sent sent :
        TRAFFIC.subList(first, Math.min(TRAFFIC.size(), first + random.nextInt(1, 9)))) {
      byte[] bytes = Mutator.bytesOf(sent.bytes());
      bytes = random.nextInt(3) == 0 ? Mutator.mutate(bytes, random) : bytes;
      Port port = random.nextInt(10) == 0 ? Port.values()[random.nextInt(3)] : sent.port();
      Frame frame = new Frame().wrap(ByteBuffer.wrap(bytes));
      if (frame.hasHeader()) {
        mayChange.set(frame.sender());
      }
      subject.node().receive(port, ByteBuffer.wrap(bytes));
    }
    assertOthersKeepTheirWords(subject, before, mayChange);
  }

  /** Only the nodes in {@code mayChange}, which have sent frames, may have other words now. */
  static void assertOthersKeepTheirWords(VirtualNode subject, Snapshot before, BitSet mayChange) {
    Snapshot after = subject.snapshot();
    boolean servesWrites = subject.settings().services().contains(OptionalService.BLOCK_WRITE);
    if (!subject.settings().monitor()) {
      mayChange.set(SUBJECT, servesWrites);
    }
    for (Area area : Area.values()) {
      for (NodeEntry row : after.nodes()) {
        short[] words = after.wordsOf(row.node(), area);
        short[] earlier = before.wordsOf(row.node(), area);
        assertThat(words.length == 0 || row.range(area).end() <= area.sizeWords()).isTrue();
        assertThat(
                mayChange.get(row.node()) || earlier.length == 0 || Arrays.equals(words, earlier))
            .as("node %d keeps its words", row.node())
            .isTrue();
      }
      assertThat(after.changedWords(before, area).length()).isLessThanOrEqualTo(area.sizeWords());
    }
  }

  static VirtualNode subjectIn(NodeState state, VirtualRing ring, SplittableRandom random) {
    VirtualNode subject =
        ring.add(
            settings(SUBJECT, 100, 8)
                .tokenWatchdogMillis(state == NodeState.TURN_TOO_LONG ? 9 : 50)
                .monitor(state == NodeState.MONITORING)
                .ackLayout(random.nextBoolean() ? null : AckLayout.ASSUMED)
                .services(random.nextBoolean() ? EnumSet.allOf(OptionalService.class) : Set.of())
                .build());
    byte[] request = Mutator.bytesOf(TRAFFIC.get(0).bytes());
    switch (state) {
      case OFFLINE -> subject.stop();
      case DUPLICATE_NODE_NUMBER ->
          ring.inject(Port.JOIN, ByteBuffer.wrap(request).put(11, (byte) SUBJECT));
      case TOKEN_MODE_MISMATCH ->
          ring.inject(Port.JOIN, ByteBuffer.wrap(request).put(52, (byte) 0));
      case TURN_TOO_LONG ->
          ring.inject(
              Port.JOIN,
              ByteBuffer.wrap(request)
                  .putShort(40, (short) 65002)
                  .put(11, (byte) 1)
                  .put(36, (byte) 50));
      case LISTENING, FORMING -> ring.run(random.nextInt(3000));
      case JOINING, IN_RING, MONITORING -> {
        addPeers(ring);
        ring.form();
        subject.restart();
      }
    }
    ring.runUntil(() -> subject.snapshot().self().state() == state, 5000);
    return subject;
  }

  /** Joining, cyclic sets with and without ACKs, and every service, as the subject hears them. */
  private static List<Sent> recordTraffic() {
    VirtualRing ring = new VirtualRing(2);
    List<Sent> traffic = new ArrayList<>();
    Set<OptionalService> all = EnumSet.allOf(OptionalService.class);
    MessageClient peer = addPeers(ring).messages();
    VirtualNode subject = ring.add(settings(SUBJECT, 100, 8).services(all).build());
    ring.tap(sent -> traffic.add(sent));
    ring.form();
    traffic.removeIf(sent -> sent.port() != Port.JOIN);
    WordRange moved = new WordRange(104, 8);
    ring.finish(
            CompletableFuture.allOf(
                subject.messages().readProfile(1),
                subject.messages().readLog(20),
                subject.messages().readParameters(20),
                peer.readBytes(SUBJECT, 1, 9),
                peer.readWords(SUBJECT, 612, 8),
                peer.writeBytes(SUBJECT, 1225, new byte[] {1, 2, 3}),
                peer.writeWords(SUBJECT, 612, new short[] {1, 2}),
                peer.readParameters(SUBJECT),
                peer.readProfile(SUBJECT),
                peer.readLog(SUBJECT),
                peer.clearLog(MessageClient.BROADCAST),
                peer.stop(SUBJECT),
                peer.start(SUBJECT),
                peer.echo(SUBJECT, new byte[1024]),
                peer.sendTransparent(SUBJECT, 10_000, new byte[9]),
                peer.sendVendorMessage(
                    MessageClient.BROADCAST, new VendorKey("V", new byte[6]), new byte[9])))
        .join();
    ParameterChange change = new ParameterChange(true, WordRange.EMPTY, moved, true, "NEW");
    ring.finish(peer.writeParameters(SUBJECT, change)).join();
    traffic.removeIf(sent -> subject.equals(sent.from()));
    return List.copyOf(traffic);
  }

  private static VirtualNode addPeers(VirtualRing ring) {
    ring.add(settings(20, 200, 600).build());
    return ring.add(settings(1, 0, 8).build());
  }

  private static NodeSettings.Builder settings(int node, int start, int size) {
    return NodeSettings.builder(node)
        .area1(node, 1)
        .area2(start, size)
        .ackLayout(AckLayout.ASSUMED);
  }
}
