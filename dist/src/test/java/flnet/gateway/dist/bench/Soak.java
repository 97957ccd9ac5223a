package flnet.gateway.dist.bench;

import flnet.gateway.dist.Launcher;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A full ring under ten encrypted clients that subscribe, browse and write. */
final class Soak {
  private static final int CLIENTS = 10;
  private static final Pattern COLLECTOR_PAUSE = Pattern.compile(" Pause .* ([\\d.]+)ms$");
  private static final Pattern SAFEPOINT = Pattern.compile(" Total: (\\d+) ns");

  private final List<Client> clients = new ArrayList<>();
  private final AtomicInteger requests = new AtomicInteger();
  private final AtomicInteger failures = new AtomicInteger();

  private Soak() {}

  static void run(Bench bench) throws Exception {
    Soak soak = new Soak();
    try (Gateway gateway = new Gateway(Ring.SHARE_WORDS, "")) {
      Client.Identity identity = Client.Identity.create();
      Path certificate =
          Files.write(gateway.folder.resolve("client.der"), identity.certificate().getEncoded());
      Path log = gateway.folder.resolve("pauses.log");
      Proc process =
          gateway.start("-Xlog:async", "-Xlog:gc,safepoint:file=" + log + "::filecount=0");
      Launcher.built().run("cert", "trust", certificate, "--config", gateway.config).orFail();
      try (Ring ring = Ring.full()) {
        // The ring's figures and the pauses count from here, so they include the clients' arrival.
        int oldLines = Files.readAllLines(log).size();
        for (int i = 0; i < CLIENTS; i++) {
          soak.clients.add(new Client(gateway.port, identity));
          soak.clients.get(i).subscribe(Client.allWords(), 100, 1000, 1);
        }
        soak.load(bench, process);
        List<String> lines = Files.readAllLines(log);
        print(bench.report, ring.report().gateway(), lines.subList(oldLines, lines.size()));
      } finally {
        soak.clients.forEach(Client::close);
      }
    }
  }

  private void load(Bench bench, Proc process) throws Exception {
    long received = received();
    double cpu = process.cpuSeconds();
    long start = System.nanoTime();
    long end = start + bench.window(600).toNanos();
    List<Callable<Void>> users =
        clients.stream().<Callable<Void>>map(client -> () -> work(client, end)).toList();
    ExecutorService threads = Executors.newFixedThreadPool(CLIENTS);
    try {
      for (Future<Void> user : threads.invokeAll(users)) {
        user.get();
      }
    } finally {
      threads.shutdown();
    }
    double seconds = (System.nanoTime() - start) / 1e9;
    Report report = bench.report;
    report.figure("Length", seconds, "s");
    report.figure("Values delivered", (received() - received) / seconds, "/s");
    report.figure("Writes and browses", requests.get() / seconds, "/s");
    report.atMost("Writes and browses that failed", failures.get(), "", 0);
    report.figure("CPU", 100 * (process.cpuSeconds() - cpu) / seconds, "% core");
    report.figure("PSS at the end", process.pssMegabytes(), "MB");
  }

  private long received() {
    return clients.stream().mapToLong(Client::received).sum();
  }

  private Void work(Client client, long endNanos) throws Exception {
    for (int round = 0; System.nanoTime() < endNanos; round++) {
      count(client.write(1, 512 - 16, 16, requests.get()));
      count(client.write(2, 8192 - 256, 256, requests.get()));
      count(client.browse(round % 10 == 0 ? "Memory/Area1" : "Nodes/" + (2 + round % 31)));
      Thread.sleep(100);
    }
    return null;
  }

  private void count(boolean succeeded) {
    requests.incrementAndGet();
    failures.addAndGet(succeeded ? 0 : 1);
  }

  private static void print(Report report, Ring.Responses tokens, List<String> log) {
    report.figure("Tokens", tokens.rounds(), "");
    report.atMost("Tokens missed", tokens.missed(), "", 0);
    report.figure("Token response, median", tokens.medianMicros(), "us");
    report.figure("Token response, p99", tokens.p99Micros(), "us");
    report.figure("Token response, worst", tokens.worstMicros(), "us");
    report.figure("Longest collector pause", largest(COLLECTOR_PAUSE, log), "ms");
    report.figure("Longest safepoint, with the wait for it", largest(SAFEPOINT, log) / 1e6, "ms");
  }

  /** NaN if the log has no such line. */
  private static double largest(Pattern figure, List<String> log) {
    return log.stream()
        .map(figure::matcher)
        .filter(Matcher::find)
        .mapToDouble(line -> Double.parseDouble(line.group(1)))
        .max()
        .orElse(Double.NaN);
  }
}
