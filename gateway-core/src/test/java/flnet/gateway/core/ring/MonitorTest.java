package flnet.gateway.core.ring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.FlnetException.Reason;
import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.ring.VirtualRing.Fate;
import flnet.gateway.core.table.NodeState;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.LogCounter;
import flnet.gateway.core.wire.Message;
import flnet.gateway.core.wire.Port;
import flnet.gateway.core.wire.TransactionCode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A monitor mirrors the ring and never sends. */
class MonitorTest {
  /** The headers of the capture, its one packet, Ethernet, IP and UDP. */
  private static final int CAPTURED_PAYLOAD_AT = 24 + 16 + 14 + 20 + 8;

  private final VirtualRing ring = new VirtualRing();

  /** Its number and its areas are node 1's, which does not matter to a node that only listens. */
  private final VirtualNode monitor =
      ring.add(NodeSettings.builder(1).monitor(true).area2(0, 8).build());

  @AfterEach
  void hasSentNothing() {
    assertThat(monitor.count(LogCounter.SENDS)).isZero();
  }

  @Test
  void mirrorsWordsAndTables() {
    VirtualNode press = member(1, "PRESS");
    VirtualNode robot = member(2, "ROBOT");
    ring.form();

    ring.finish(press.write(CyclicWrite.words(Area.TWO, 1, (short) 7))).join();

    Snapshot view = monitor.snapshot();
    assertThat(view.self().state()).isEqualTo(NodeState.MONITORING);
    assertThat(view.word(Area.TWO, 1)).isEqualTo((short) 7);
    assertThat(view.quality(Area.TWO, 1, 1)).isEqualTo(Quality.GOOD);
    assertThat(view.nodes()).isEqualTo(robot.snapshot().nodes());
    assertThat(view.ring().refreshCycleMillis()).isEqualTo(1.0);
    assertThat(robot.snapshot().ring().nodeCount()).isEqualTo(2);
  }

  @Test
  void refusesWritesAndMessages() {
    member(1, "PRESS");
    member(2, "ROBOT");
    ring.form();

    for (CompletableFuture<?> result :
        List.of(
            monitor.write(CyclicWrite.words(Area.TWO, 0, (short) 7)),
            monitor.node().send(2, Message.request(TransactionCode.ECHO), true))) {
      assertThat(result.handle((value, failure) -> ((FlnetException) failure).reason()))
          .isCompletedWithValue(Reason.MONITOR_MODE);
    }
  }

  @Test
  void followsDeparturesAndSilence() {
    member(1, "PRESS");
    member(2, "ROBOT");
    VirtualNode conveyor = member(3, "CONVEYOR");
    ring.form();

    conveyor.stop();
    ring.run(200);
    assertThat(monitor.snapshot().quality(3)).isEqualTo(Quality.NO_COMMUNICATION);
    assertThat(monitor.events()).endsWith(new NetworkEvent.NodeLeft(3));

    ring.setCable((sent, to) -> to.equals(monitor) ? Fate.DROP : Fate.DELIVER);
    ring.run(800);
    assertThat(monitor.snapshot().quality(1)).isEqualTo(Quality.NO_COMMUNICATION);
    assertThat(monitor.snapshot().self().state()).isEqualTo(NodeState.LISTENING);
    assertThat(monitor.events(NetworkEvent.NodeLeft.class))
        .extracting(NetworkEvent.NodeLeft::node)
        .containsExactly(3, 1, 2);

    ring.setCable(VirtualRing.Cable.PERFECT);
    ring.run(5);
    assertThat(monitor.events(NetworkEvent.NodeJoined.class))
        .extracting(NetworkEvent.NodeJoined::node)
        .containsExactlyInAnyOrder(1, 2, 3, 1, 2);
    assertThat(monitor.snapshot().quality(1)).isEqualTo(Quality.GOOD);
  }

  @Test
  void staysSilentOnAnEmptyWireAndWhileANodeLooksForPeers() {
    ring.run(10_000);
    member(2, "ROBOT");
    ring.run(10_000);

    assertThat(monitor.snapshot().self().state()).isEqualTo(NodeState.LISTENING);
  }

  @Test
  void mirrorsARealFrameOfTokenMode0WhichAMemberWillNotJoin() throws IOException {
    Path sample = Path.of("../../shared/samples/omron-token-mode-0.pcap");
    assumeTrue(Files.exists(sample), "The samples are not beside the checkout");
    VirtualNode member = member(2, "ROBOT");

    ring.inject(
        Port.CYCLIC, ByteBuffer.wrap(Files.readAllBytes(sample)).position(CAPTURED_PAYLOAD_AT));
    ring.run(1);

    Snapshot view = monitor.snapshot();
    assertThat(view.node(11).tokenMode()).isZero();
    assertThat(view.quality(Area.ONE, 40, 4)).isEqualTo(Quality.GOOD);
    assertThat(view.quality(Area.TWO, 640, 64)).isEqualTo(Quality.GOOD);
    assertThat(view.word(Area.ONE, 40)).isEqualTo((short) 0x915B);
    assertThat(view.word(Area.TWO, 640)).isEqualTo((short) 0x915B);
    ring.run(9000);
    assertThat(member.snapshot().self().state()).isEqualTo(NodeState.TOKEN_MODE_MISMATCH);
    assertThat(member.count(LogCounter.SENDS)).isZero();
  }

  private VirtualNode member(int node, String name) {
    return ring.add(NodeSettings.builder(node).name(name).area2(node, 1).build());
  }
}
