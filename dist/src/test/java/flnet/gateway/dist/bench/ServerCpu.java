package flnet.gateway.dist.bench;

import flnet.gateway.dist.Launched;
import flnet.gateway.dist.Launcher;
import flnet.gateway.loopback.Ports;
import java.util.ArrayList;
import java.util.List;

/** A server's CPU with 100,000 monitored items, pushed by the gateway and polled by stock Milo. */
final class ServerCpu {
  private ServerCpu() {}

  static void run(Bench bench) throws Exception {
    double ours;
    List<String> java = new ArrayList<>();
    try (Gateway gateway = new Gateway(68, Tags.hocon(Tags.MANY))) {
      Proc process = gateway.start();
      java.addAll(process.commandLine());
      try (Ring ring = Tags.ring()) {
        ours = measure(bench, "Gateway", process, gateway.port);
      }
    }
    // The launcher's own command line, with another class path and main class.
    java.subList(java.lastIndexOf("-cp"), java.size()).clear();
    int port = Ports.claim();
    try (Launched stock =
        Launcher.of(java.toArray())
            .start(
                "-cp", System.getProperty("java.class.path"), StockServer.class.getName(), port)) {
      stock.awaitLine(StockServer.RUNNING);
      double theirs = measure(bench, "Stock Milo", new Proc(stock.pid()), port);
      bench.report.atMost("CPU, ratio", ours / theirs, "times", 0.2);
    }
  }

  private static double measure(Bench bench, String server, Proc process, int port)
      throws Exception {
    try (Client client = new Client(port)) {
      int millis = (int) Tags.PERIOD.toMillis();
      client.subscribe(Tags.paths(Tags.MANY), millis, millis, 1);
      bench.warmUp(10);
      long received = client.received();
      double cpu = process.cpuSeconds();
      double seconds = bench.measure(10);
      double percent = 100 * (process.cpuSeconds() - cpu) / seconds;
      double rate = (client.received() - received) / seconds;
      bench.report.figure(server + ": CPU", percent, "% core");
      bench.report.atLeast(server + ": changes delivered, of 10,000", rate, "/s", 9500);
      return percent;
    }
  }
}
