package flnet.gateway.core.ring;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import flnet.gateway.core.NodeClock;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.memory.TurnReplay;
import flnet.gateway.core.slave.Allocation;
import flnet.gateway.core.slave.Slave;
import flnet.gateway.core.slave.SlaveState;
import flnet.gateway.core.slave.SlaveType;
import flnet.gateway.core.wire.AckLayout;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.CyclicSet;
import flnet.gateway.core.wire.FrameWriter;
import flnet.gateway.core.wire.LinkStatus;
import flnet.gateway.core.wire.LogCounter;
import flnet.gateway.core.wire.NodeIdentity;
import flnet.gateway.core.wire.Port;
import flnet.gateway.core.wire.TransactionCode;
import flnet.gateway.core.wire.UpperLayerStatus;
import flnet.gateway.core.wire.WordRange;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Garbage on the ring thread would bring on the collector's pauses. */
class AllocationTest implements NodeClock {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private static final int ROUNDS = 2000;

  private final FrameWriter peer = new FrameWriter(1, 50, 0);
  private final byte[] peerData = new byte[2 * 1024];
  private final byte[] noAcks = {};
  private long nowNanos;

  @Override
  public long nanos() {
    return nowNanos;
  }

  @Override
  public long epochMillis() {
    return nowNanos / NANOS_PER_MILLI;
  }

  @ParameterizedTest(name = "monitor: {0}, journal: {1}, master: {2}")
  @CsvSource({
    "false, false, false",
    "true, false, false",
    "false, true, false",
    "true, true, false",
    "false, false, true"
  })
  void cyclicExchangeAllocatesNothing(boolean monitor, boolean journal, boolean master) {
    RingNode node = joined(monitor, master);
    TurnReplay replay = new TurnReplay(node.journal());
    long leastBytes = Long.MAX_VALUE;

    // The compiler's own work can show on this thread now and then, but not in every stretch.
    for (int stretch = 0; stretch < 5; stretch++) {
      // Each stretch fills the journal, and goes on after it has overflowed.
      replay.play(node.snapshot(), new Deaf());
      node.recordTurns(journal);
      long before = THREADS.getCurrentThreadAllocatedBytes();
      for (int i = 0; i < ROUNDS; i++) {
        round(node);
      }
      leastBytes = Math.min(leastBytes, THREADS.getCurrentThreadAllocatedBytes() - before);
    }

    assertThat(leastBytes).isZero();
    assertThat(node.journal().version() > 5000).isEqualTo(journal);
    Snapshot view = node.snapshot();
    assertThat(view.log().get(LogCounter.TOKENS_SENT)).isEqualTo(monitor ? 0 : 5 * ROUNDS);
    assertThat(view.quality(1)).isEqualTo(Quality.GOOD);
    assertThat(view.word(Area.TWO, 1000)).isEqualTo((short) (5 * ROUNDS % 256));
    assertThat(view.slaves().map().slaves())
        .allMatch(slave -> view.slaves().state(slave) == SlaveState.RUNNING);
  }

  private RingNode joined(boolean monitor, boolean master) {
    // The peer's first words are the status of a running slave with one output.
    ByteBuffer.wrap(peerData)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putShort((short) 3)
        .putShort((short) 0x8000)
        .putShort((short) 10);
    SlaveType type = new SlaveType(0, 1);
    NodeSettings settings =
        NodeSettings.builder(10)
            .monitor(monitor)
            .area1(256, 4)
            .area2(1024, 1100)
            .slaves(
                master
                    ? List.of(new Slave("IO", type, Allocation.fixed(1, type), Slave.Control.AUTO))
                    : List.of())
            .ackLayout(AckLayout.ASSUMED)
            .build();
    RingNode node = new RingNode(settings, null, 1, this, new NoWire(), event -> true);
    node.start();
    LinkStatus valid = new LinkStatus(LinkStatus.DATA_VALID);
    peer.describe(1, WordRange.EMPTY, new WordRange(0, 1024), UpperLayerStatus.RUN, valid);
    for (int code : List.of(TransactionCode.TRIGGER, TransactionCode.PARTICIPATION_REQUEST)) {
      node.receive(Port.JOIN, peer.announcement(code, NodeIdentity.UNKNOWN));
    }
    nowNanos += 1200 * NANOS_PER_MILLI;
    node.advance(nowNanos);
    return node;
  }

  private void round(RingNode node) {
    nowNanos += NANOS_PER_MILLI;
    peerData[2000]++;
    for (int number = 1; number <= CyclicSet.fragmentCount(peerData.length); number++) {
      node.receive(Port.CYCLIC, peer.cyclic(10, 0, peerData, number, noAcks, AckLayout.ASSUMED));
    }
    node.receive(Port.CYCLIC, peer.token(10));
    node.advance(nowNanos);
    node.deadlineNanos();
  }

  private static final class Deaf implements TurnReplay.Listener {
    @Override
    public void turn(Snapshot now, long untilMillis) {}

    @Override
    public void lost(long sinceMillis) {}
  }

  private static final class NoWire implements FrameSink {
    @Override
    public void send(Port port, ByteBuffer frame) {}

    @Override
    public int flush() {
      return 0;
    }
  }
}
