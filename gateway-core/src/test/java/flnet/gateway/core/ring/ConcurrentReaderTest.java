package flnet.gateway.core.ring;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.wire.AckLayout;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.CyclicSet;
import flnet.gateway.core.wire.FrameWriter;
import flnet.gateway.core.wire.LinkStatus;
import flnet.gateway.core.wire.Port;
import flnet.gateway.core.wire.UpperLayerStatus;
import flnet.gateway.core.wire.WordRange;
import flnet.gateway.core.wire.Words;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Real threads take snapshots while the ring thread writes. */
class ConcurrentReaderTest {
  /** So much to copy that a reader is often interrupted in it, even on one core. */
  private static final int SENDERS = 60;

  private static final int WORDS = 8000;
  private static final int ROUNDS_TO_SEE = 60;

  private final VirtualRing ring = new VirtualRing();
  private final VirtualNode watcher = ring.add(NodeSettings.builder(250).monitor(true).build());
  private final RingNode monitor = watcher.node();

  @Test
  @Timeout(120)
  void everySnapshotShowsOneWholeTurnOfEachNode() throws Exception {
    List<List<ByteBuffer>> rounds =
        IntStream.range(0, 3).mapToObj(ConcurrentReaderTest::round).toList();
    rounds.get(0).forEach(frame -> monitor.receive(Port.CYCLIC, frame));
    ExecutorService threads = Executors.newFixedThreadPool(2);
    try {
      CompletableFuture<Void> readers =
          CompletableFuture.allOf(
              CompletableFuture.runAsync(this::read, threads),
              CompletableFuture.runAsync(this::read, threads));
      for (int i = 1; !readers.isDone() && !Thread.currentThread().isInterrupted(); i++) {
        rounds.get(i % rounds.size()).forEach(frame -> monitor.receive(Port.CYCLIC, frame));
        watcher.events().clear();
      }
      readers.get();
    } finally {
      threads.shutdownNow();
    }
  }

  private void read() {
    short[][] whole = {words(0), words(1), words(2)};
    short last = 0;
    for (int seen = 0; seen < ROUNDS_TO_SEE && !Thread.currentThread().isInterrupted(); ) {
      Snapshot view = monitor.snapshot();
      for (int node = 1; node <= SENDERS; node++) {
        short[] words = view.wordsOf(node, Area.TWO);
        assertThat(Arrays.mismatch(words, whole[words[0]])).as("where it tears").isEqualTo(-1);
        assertThat(view.node(node).status().errorCode()).as("the row").isEqualTo(words[0]);
      }
      short now = view.wordsOf(1, Area.TWO)[0];
      seen += now == last ? 0 : 1;
      last = now;
    }
  }

  /** Every sender's turn, with this value in each word and in the row's error code. */
  private static List<ByteBuffer> round(int value) {
    List<ByteBuffer> frames = new ArrayList<>();
    byte[] data = Words.toBytes(words(value));
    for (int node = 1; node <= SENDERS; node++) {
      int next = node % SENDERS + 1;
      FrameWriter writer = new FrameWriter(node, 50, 0);
      writer.describe(
          1,
          WordRange.EMPTY,
          new WordRange(0, WORDS),
          new UpperLayerStatus(value),
          new LinkStatus(0));
      for (int number = 1; number <= CyclicSet.fragmentCount(data.length); number++) {
        frames.add(
            VirtualRing.copy(writer.cyclic(next, 0, data, number, new byte[0], AckLayout.ASSUMED)));
      }
      frames.add(VirtualRing.copy(writer.token(next)));
    }
    return frames;
  }

  private static short[] words(int value) {
    short[] words = new short[WORDS];
    Arrays.fill(words, (short) value);
    return words;
  }
}
