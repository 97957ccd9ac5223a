package flnet.gateway.dist.bench;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.history.History;
import flnet.gateway.core.history.Past;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.dist.Launcher;
import flnet.gateway.dist.UaClient;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The bytes that a sample takes, and the time in which a client has an hour of one tag. */
final class HistoryReading {
  private static final int READS = 21;
  private static final int TEN_MILLION = 10_000_000;
  private static final Duration HOUR = Duration.ofHours(1);

  private HistoryReading() {}

  static void run(Bench bench) throws Exception {
    SplittableRandom noise = new SplittableRandom(1);
    IntFunction<Object> noisy =
        round -> (float) (500 + 400 * Math.sin(round / 50.0) + noise.nextDouble());
    size(bench, "a bit", TagType.BOOL, round -> round % 2 == 0);
    size(bench, "a counter", TagType.INT32, round -> round);
    size(bench, "a noisy float32", TagType.FLOAT32, noisy);
    bench.report.atMost(
        "10 million samples: an hour of one tag, median",
        read(bench, "10 million", TEN_MILLION, noisy),
        "ms",
        100);
    bench.report.figure(
        "100 million samples: an hour of one tag, median",
        read(bench, "100 million", 10L * TEN_MILLION, noisy),
        "ms");
  }

  private static void size(Bench bench, String what, TagType type, IntFunction<Object> value)
      throws IOException {
    try (Gateway unstarted = new Gateway(0, "")) {
      bench.report.figure(
          "Size of a sample of " + what,
          (double) Past.write(unstarted.history(), TEN_MILLION, type, value) / TEN_MILLION,
          "bytes");
    }
  }

  /**
   * Prints the further figures, and returns the median time of reading a random hour of a random
   * tag.
   */
  private static double read(Bench bench, String name, long samples, IntFunction<Object> value)
      throws Exception {
    String tags =
        IntStream.range(0, Past.TAGS)
            .mapToObj(
                i ->
                    "T%d { area = 2, word = %d, type = float32, history = true }\n"
                        .formatted(i, 2 * i))
            .collect(Collectors.joining());
    try (Gateway gateway = new Gateway(68, tags)) {
      Instant end = Instant.now().minusSeconds(1);
      long lengthMillis = samples / Past.TAGS * Past.PERIOD_MILLIS - HOUR.toMillis() - 2000;
      bench.report.figure(
          name + " samples: file",
          Past.write(gateway.history(), samples, TagType.FLOAT32, value) / 1e6,
          "MB");
      gateway.start();
      SplittableRandom random = new SplittableRandom(2);
      try (UaClient client = new UaClient(gateway.port)) {
        Callable<Double> anHour =
            () -> {
              Instant to = end.minusMillis(random.nextLong(lengthMillis));
              long start = System.nanoTime();
              int count =
                  client
                      .history("line/Tags/T" + random.nextInt(Past.TAGS), to.minus(HOUR), to)
                      .size();
              double millis = (System.nanoTime() - start) / 1e6;
              assertThat(count).isBetween(35_999, 36_001);
              return millis;
            };
        bench.report.figure(name + " samples: the first read after the start", anHour.call(), "ms");
        List<Double> times = new ArrayList<>();
        for (int i = 0; i < READS; i++) {
          times.add(anHour.call());
        }
        Collections.sort(times);
        bench.report.figure(
            name + " samples: the slowest of the next " + READS, times.get(READS - 1), "ms");
        Launcher.of(
                "dd", "if=" + gateway.history().resolve(History.FILE), "iflag=nocache", "count=0")
            .run()
            .orFail();
        bench.report.figure(name + " samples: with the file out of the cache", anHour.call(), "ms");
        return times.get(READS / 2);
      }
    }
  }
}
