package flnet.gateway.core.ring;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.wire.Area;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Real threads take snapshots while the ring thread writes. */
class ConcurrentReaderTest {
  private static final int WORDS = 4000;
  private static final int TURNS_TO_SEE = 100;

  @Test
  @Timeout(120)
  void everySnapshotShowsOneWholeTurn() throws Exception {
    VirtualRing ring = new VirtualRing();
    RingNode monitor = ring.add(NodeSettings.builder(250).monitor(true).build()).node();
    // The odd values come with other areas, so a row and words that do not belong together show.
    List<Stranger> turns =
        List.of(new Stranger(ring, 1, 0, WORDS), new Stranger(ring, 1, 1, WORDS + 1));
    turns.get(0).turn(2, 0);
    ExecutorService threads = Executors.newFixedThreadPool(2);
    try {
      CompletableFuture<Void> readers =
          CompletableFuture.allOf(
              CompletableFuture.runAsync(() -> read(monitor), threads),
              CompletableFuture.runAsync(() -> read(monitor), threads));
      for (int turn = 0; !readers.isDone() && !Thread.currentThread().isInterrupted(); turn++) {
        int value = turn & 0x7FFF;
        turns.get(areasOf(value)).turn(2, value);
      }
      readers.get();
    } finally {
      threads.shutdownNow();
    }
  }

  private static void read(RingNode node) {
    short last = 0;
    for (int seen = 0; seen < TURNS_TO_SEE && !Thread.currentThread().isInterrupted(); ) {
      Snapshot view = node.snapshot();
      short[] words = view.wordsOf(1, Area.TWO);
      short[] whole = new short[WORDS + areasOf(words[0])];
      Arrays.fill(whole, words[0]);
      assertThat(Arrays.mismatch(words, whole)).as("where the turn changes").isEqualTo(-1);
      seen += words[0] == last ? 0 : 1;
      last = words[0];
    }
  }

  private static int areasOf(int value) {
    return value / 16 % 2;
  }
}
