package flnet.gateway.core.history;

import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.tag.TagType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Writes a long history in a short time, with the gateway's own store. It lies in that package to
 * reach it.
 */
public final class Past {
  public static final int TAGS = 100;
  public static final int PERIOD_MILLIS = 100;

  private static final int ROUNDS_PER_COMMIT = 25;

  private Past() {}

  /**
   * Records the tags T0 and so on of the network line, each of which changes about every {@link
   * #PERIOD_MILLIS}, and returns the size of the file. The history ends at the present time.
   *
   * @param value gives each tag's value in a round
   */
  public static long write(Path folder, long samples, TagType type, IntFunction<Object> value)
      throws IOException {
    Path file = Files.createDirectories(folder).resolve(History.FILE);
    int rounds = Math.toIntExact(samples / TAGS);
    long startMillis = System.currentTimeMillis() - (rounds + 1L) * PERIOD_MILLIS;
    SplittableRandom jitter = new SplittableRandom(1);
    try (Store store = Store.open(file, HistorySettings.DEFAULTS)) {
      List<Store.Tail> tails =
          IntStream.range(0, TAGS).mapToObj(i -> store.tail("line/Tags/T" + i)).toList();
      for (int round = 0; round < rounds; round++) {
        long micros = 1000 * (startMillis + (long) round * PERIOD_MILLIS + jitter.nextInt(10));
        for (Store.Tail tail : tails) {
          store.add(tail, new Sample(micros, Quality.GOOD, type, value.apply(round)));
        }
        if (round % ROUNDS_PER_COMMIT == 0 || round == rounds - 1) {
          store.commit(micros, true);
        }
      }
    }
    return Files.size(file);
  }
}
