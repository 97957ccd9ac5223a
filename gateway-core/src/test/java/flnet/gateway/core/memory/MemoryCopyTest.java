package flnet.gateway.core.memory;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.NodeClock;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.ring.VirtualNode;
import flnet.gateway.core.ring.VirtualRing;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.UpperLayerStatus;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The copy of common memory that a gateway keeps of its ring process's. */
class MemoryCopyTest {
  private final VirtualRing ring = new VirtualRing();
  private final VirtualNode plc =
      ring.add(NodeSettings.builder(1).area1(0, 4).area2(0, 600).build());
  private final VirtualNode other = ring.add(NodeSettings.builder(2).area2(600, 4).build());
  private final VirtualNode gateway = ring.add(NodeSettings.builder(10).area2(700, 8).build());
  private final MemoryExport export = gateway.node().newExport();

  /** Two processes' clocks start at different times. */
  private final NodeClock otherClock =
      new NodeClock() {
        @Override
        public long nanos() {
          return ring.nanos() + 5_000_000_000L;
        }

        @Override
        public long epochMillis() {
          return ring.epochMillis();
        }
      };

  private final MemoryImport copy = new MemoryImport(otherClock, gateway.snapshot());

  @Test
  void showsWhatTheOriginalShowsThroughJoinsChangesAndOutages() throws IOException {
    Random random = new Random(1);
    int good = 0;
    for (int step = 0; step < 1500; step++) {
      VirtualNode node = random.nextBoolean() ? plc : other;
      switch (random.nextInt(120)) {
        case 0 -> node.stop();
        case 1, 2 -> {
          if (!node.isOn()) {
            node.restart();
          }
        }
        case 3 -> node.node().setStatus(new UpperLayerStatus(random.nextInt(4) << 14 ^ 0x8000));
        default ->
            node.node()
                .preset(
                    List.of(CyclicWrite.words(Area.TWO, 596 + random.nextInt(8), (short) step)));
      }
      ring.run(random.nextInt(60));
      apply(update());

      assertSame(copy.snapshot(), gateway.snapshot());
      good += copy.snapshot().quality(1) == Quality.GOOD ? 1 : 0;
    }
    assertThat(good).isBetween(50, 1400);
  }

  @Test
  void anUpdateThatWaitedInThePipeIsNotGood() throws IOException {
    ring.form();
    apply(update());
    byte[] old = update();

    ring.run(701);
    assertThat(copy.snapshot().quality(1)).isEqualTo(Quality.NO_COMMUNICATION);
    apply(old);
    assertThat(copy.snapshot().quality(1)).isEqualTo(Quality.NO_COMMUNICATION);
    apply(update());
    assertThat(copy.snapshot().quality(1)).isEqualTo(Quality.GOOD);
  }

  private static void assertSame(Snapshot actual, Snapshot expected) {
    assertThat(actual.self()).isEqualTo(expected.self());
    assertThat(actual.ring()).isEqualTo(expected.ring());
    assertThat(actual.nodes()).isEqualTo(expected.nodes());
    assertThat(actual.log().encode()).isEqualTo(expected.log().encode());
    assertThat(actual.words(Area.TWO, 590, 120)).isEqualTo(expected.words(Area.TWO, 590, 120));
    for (int node : new int[] {1, 2, 10}) {
      assertThat(actual.quality(node)).isEqualTo(expected.quality(node));
      assertThat(actual.allowableRefreshCycleMillis(node))
          .isEqualTo(expected.allowableRefreshCycleMillis(node));
    }
    assertThat(actual.changedAtMillis(Area.TWO, 0, 600))
        .isEqualTo(expected.changedAtMillis(Area.TWO, 0, 600));
  }

  private byte[] update() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    export.write(new DataOutputStream(bytes));
    return bytes.toByteArray();
  }

  private void apply(byte[] update) throws IOException {
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(update));
    copy.read(in);
    assertThat(in.available()).isZero();
  }
}
