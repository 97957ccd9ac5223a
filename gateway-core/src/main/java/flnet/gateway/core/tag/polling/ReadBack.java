package flnet.gateway.core.tag.polling;

import flnet.gateway.core.Internal;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.tag.timeline.Timeline;
import java.util.concurrent.CompletableFuture;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Holds the answer to a {@code write-via} until the node's cyclic data shows it. A PLC confirms the
 * message before its next scan copies the value, so a Read at once would show the old one.
 */
@Internal
public final class ReadBack {
  /** The program may limit or overwrite the value, so that it never shows. The write was good. */
  static final int PATIENCE_MILLIS = 500;

  /** The value may miss the turn that is under way, so the wait also lasts for some rounds. */
  private static final int PATIENCE_ROUNDS = 3;

  private static final int STEP_MILLIS = 5;

  private final Function<CyclicWrite, short[]> presentWords;
  private final DoubleSupplier cycleMillis;
  private final Timeline time;

  /** {@code presentWords} gives what common memory now holds in the place of some words. */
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
