package flnet.gateway.core.tag.polling;

import flnet.gateway.core.Internal;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.tag.timeline.Timeline;
import java.util.concurrent.CompletableFuture;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Delays the answer to a {@code write-via} until the node's cyclic data shows the new value. A PLC
 * confirms the message before its next scan copies the value, so a read at once would show the old
 * one.
 */
@Internal
public final class ReadBack {
  /**
   * How long to wait for the value to show. The PLC's program may limit or overwrite it so that it
   * never does, and the write then still counts as good.
   */
  static final int PATIENCE_MILLIS = 500;

  /** The rounds added to the wait, since the value may miss the node's turn that is under way. */
  private static final int PATIENCE_ROUNDS = 3;

  private static final int STEP_MILLIS = 5;

  private final Function<CyclicWrite, short[]> presentWords;
  private final DoubleSupplier cycleMillis;
  private final Timeline time;

  /**
   * Makes a read-back that asks {@code presentWords} what common memory now holds at a write's
   * addresses.
   */
  public ReadBack(
      Function<CyclicWrite, short[]> presentWords, DoubleSupplier cycleMillis, Timeline time) {
    this.cycleMillis = cycleMillis;
    this.presentWords = presentWords;
    this.time = time;
  }

  /** Completes when the words show the value or patience runs out, never exceptionally. */
  public CompletableFuture<Void> await(CyclicWrite words) {
    CompletableFuture<Void> shown = new CompletableFuture<>();
    long millis = PATIENCE_MILLIS + (long) (PATIENCE_ROUNDS * cycleMillis.getAsDouble());
    check(words, time.nowMillis() + millis, shown);
    return shown;
  }

  private void check(CyclicWrite words, long deadlineMillis, CompletableFuture<Void> shown) {
    short[] present = presentWords.apply(words);
    if (time.nowMillis() >= deadlineMillis
        || IntStream.range(0, present.length)
            .allMatch(i -> ((present[i] ^ words.values()[i]) & words.masks()[i]) == 0)) {
      shown.complete(null);
    } else {
      time.schedule(() -> check(words, deadlineMillis, shown), STEP_MILLIS);
    }
  }
}
