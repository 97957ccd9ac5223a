package flnet.gateway.dist.bench;

import flnet.gateway.dist.Launcher;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * A full ring under ten encrypted clients that subscribe, browse and write, and waves of others.
 */
final class Soak {
  private static final int CLIENTS = 10;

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
      Pauses pauses = new Pauses(gateway.folder);
      Proc process = gateway.start(pauses.options());
      Launcher.built().run("cert", "trust", certificate, "--config", gateway.config).orFail();
      try (Ring ring = Ring.fullWithControl()) {
        // The ring's figures and the pauses count from here, so they include the clients' arrival.
        pauses.begin();
        for (int i = 0; i < CLIENTS; i++) {
          soak.clients.add(new Client(gateway.port, identity));
          soak.clients.get(i).subscribe(Client.allWords(), 100, 1000, 1);
        }
        soak.load(bench, gateway, process);
        TokenResponse.printUnderLoad(bench.report, "", ring.report());
        pauses.print(bench.report);
      } finally {
        soak.clients.forEach(Client::close);
      }
    }
  }

  private void load(Bench bench, Gateway gateway, Proc process) throws Exception {
    long received = received();
    double cpu = process.cpuSeconds();
    long start = System.nanoTime();
    long end = start + bench.window(600).toNanos();
    ExecutorService threads = Executors.newFixedThreadPool(CLIENTS);
    long inWaves;
    try {
      List<Future<Void>> users =
          clients.stream().map(client -> threads.submit(() -> work(client, end))).toList();
      inWaves = Waves.arrive(gateway, 4, end);
      for (Future<Void> user : users) {
        user.get();
      }
    } finally {
      threads.shutdown();
    }
    double seconds = (System.nanoTime() - start) / 1e9;
    Report report = bench.report;
    report.figure("Length", seconds, "s");
    report.figure("Values delivered", (received() - received + inWaves) / seconds, "/s");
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
}
