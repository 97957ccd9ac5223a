package flnet.gateway.dist.bench;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;

/** Changes delivered to one client, and whether it ends with every word's last value. */
final class Throughput {
  private static final int WORDS = 8000;

  /** A tenth over the target, so that the edges of the window do not decide the verdict. */
  private static final int WORDS_PER_10_MILLIS = 1100;

  private Throughput() {}

  static void run(Bench bench) throws Exception {
    try (Gateway gateway = new Gateway(68, "")) {
      gateway.start();
      try (Ring ring = new Ring(8, 4, WORDS / 8);
          Client client = new Client(gateway.port)) {
        AtomicIntegerArray last = new AtomicIntegerArray(WORDS);
        client.listen((word, value) -> last.set(word, (int) value));
        client.subscribe(Client.words(2, WORDS), 50, 0, 4);
        ring.pause(400);
        ring.change(WORDS_PER_10_MILLIS, Duration.ofMillis(10));
        bench.warmUp(5);
        ring.report();
        long received = client.received();
        double seconds = bench.measure(8);
        received = client.received() - received;
        double sent = (double) ring.report().changes() * WORDS_PER_10_MILLIS;
        ring.change(0, Duration.ZERO);
        bench.report.figure("Changes on the ring", sent / seconds, "/s");
        bench.report.atLeast("Changes delivered", received / seconds, "/s", 100_000);
        bench.report.atMost("Words whose last value was lost", lost(ring.area2(), last), "", 0);
      }
    }
  }

  /** Gives the last values five seconds to arrive. */
  static int lost(int[] sent, AtomicIntegerArray received) throws InterruptedException {
    int lost = received.length();
    for (int i = 0; i < 50 && lost > 0; i++) {
      Thread.sleep(100);
      lost =
          (int)
              IntStream.range(0, received.length())
                  .filter(word -> received.get(word) != sent[word])
                  .count();
    }
    return lost;
  }
}
