package flnet.gateway.dist.bench;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Clients that arrive four at a time, as when a plant's screens start, and leave again. */
final class Waves {
  private static final int CLIENTS_PER_WAVE = 4;
  private static final int WORDS = 4096;
  private static final Duration PERIOD = Duration.ofSeconds(10);

  private Waves() {}

  static void run(Bench bench) throws Exception {
    try (Gateway gateway = new Gateway(Ring.SHARE_WORDS, "")) {
      Pauses pauses = new Pauses(gateway.folder);
      Proc process = gateway.start(pauses.options());
      try (Ring ring = Ring.fullWithControl()) {
        pauses.begin();
        double cpu = process.cpuSeconds();
        long start = System.nanoTime();
        long values = arrive(gateway, 12, start + bench.window(60).toNanos());
        double seconds = (System.nanoTime() - start) / 1e9;
        bench.report.figure("Values delivered", values / seconds, "/s");
        bench.report.figure("CPU", 100 * (process.cpuSeconds() - cpu) / seconds, "% core");
        bench.report.figure("PSS at the end", process.pssMegabytes(), "MB");
        TokenResponse.printUnderLoad(bench.report, "", ring.report());
        pauses.print(bench.report);
      }
    }
  }

  /**
   * Brings a wave in each period until the end, and gives the number of values that the clients
   * received. The oldest wave leaves when the next would exceed {@code maxClients}.
   */
  static long arrive(Gateway gateway, int maxClients, long endNanos) throws Exception {
    Deque<Client> present = new ArrayDeque<>();
    ExecutorService threads = Executors.newFixedThreadPool(CLIENTS_PER_WAVE);
    Callable<Client> arrival =
        () -> {
          Client client = new Client(gateway.port);
          client.subscribe(Client.words(2, WORDS), 100, 100, 1);
          return client;
        };
    long values = 0;
    try {
      for (long at = System.nanoTime(); at < endNanos; at += PERIOD.toNanos()) {
        while (present.size() + CLIENTS_PER_WAVE > maxClients) {
          values += present.element().received();
          present.remove().close();
        }
        for (Future<Client> client :
            threads.invokeAll(Collections.nCopies(CLIENTS_PER_WAVE, arrival))) {
          present.add(client.get());
        }
        long restNanos = Math.min(at + PERIOD.toNanos(), endNanos) - System.nanoTime();
        Thread.sleep(Math.max(0, restNanos / 1_000_000));
      }
      return values + present.stream().mapToLong(Client::received).sum();
    } finally {
      threads.shutdown();
      present.forEach(Client::close);
    }
  }
}
