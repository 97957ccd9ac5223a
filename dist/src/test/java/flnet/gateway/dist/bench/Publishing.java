package flnet.gateway.dist.bench;

import flnet.gateway.dist.BrokerClient;
import flnet.gateway.dist.Mosquitto;
import java.io.IOException;
import java.time.Duration;
import java.util.stream.IntStream;

/** The changes of 8,000 tags through mosquitto to one subscriber, and the same load over OPC UA. */
final class Publishing {
  private static final int WORDS = 8000;

  /** This is a tenth over the target, so that the edges of the window do not decide the verdict. */
  private static final int WORDS_PER_10_MILLIS = 1100;

  private static final int JSON_WORDS_PER_10_MILLIS = 100;
  private static final int SECONDS = 30;

  private Publishing() {}

  static void run(Bench bench) throws Exception {
    throughBroker(bench, "Sparkplug: ", "interval = 0", WORDS_PER_10_MILLIS, 100_000);
    overOpcUa(bench);
    throughBroker(
        bench,
        "JSON: ",
        "interval = 0, format = json, json.refresh = 0",
        JSON_WORDS_PER_10_MILLIS,
        0);
  }

  private static void throughBroker(Bench bench, String label, String keys, int changes, int target)
      throws Exception {
    Report report = bench.report;
    Counters counters = new Counters(WORDS);
    try (Gateway gateway = new Gateway(68, Tags.onEachWord(WORDS, ""));
        Mosquitto broker = new Mosquitto(gateway.folder, "");
        BrokerClient subscriber = new BrokerClient(broker, counters)) {
      gateway.publishTo(broker, "Bench", keys);
      Proc process = gateway.start();
      Proc brokers = new Proc(broker.pid());
      try (Ring ring = ring()) {
        load(bench, ring, changes);
        counters.received.set(0);
        counters.skips.set(0);
        counters.bytes.set(0);
        double cpu = process.cpuSeconds();
        double brokersCpu = brokers.cpuSeconds();
        double seconds = bench.measure(SECONDS);
        Ring.Figures figures = ring.report();
        double received = counters.received.doubleValue();
        if (target > 0) {
          report.atLeast(label + "Changes delivered", received / seconds, "/s", target);
        } else {
          report.figure(label + "Changes delivered", received / seconds, "/s");
        }
        report.figure(
            label + "CPU, gateway", 100 * (process.cpuSeconds() - cpu) / seconds, "% core");
        report.figure(
            label + "CPU, broker", 100 * (brokers.cpuSeconds() - brokersCpu) / seconds, "% core");
        report.figure(
            label + "Payload for a change", counters.bytes.doubleValue() / received, "bytes");
        report.figure(label + "PSS", process.pssMegabytes(), "MB");
        ring.change(0, Duration.ZERO);
        report.atMost(
            label + "Tags whose last value was lost",
            Throughput.lost(ring.area2(), counters.last),
            "",
            0);
        report.figure(label + "Live values that skipped one", counters.skips.doubleValue(), "");
        TokenResponse.printUnderLoad(report, label, figures);
      }
    }
  }

  private static void overOpcUa(Bench bench) throws Exception {
    try (Gateway gateway = new Gateway(68, Tags.onEachWord(WORDS, ""))) {
      Proc process = gateway.start();
      try (Ring ring = ring();
          Client client = new Client(gateway.port)) {
        client.subscribe(
            IntStream.range(0, WORDS).mapToObj(word -> "Tags/W" + word).toList(), 50, 0, 4);
        load(bench, ring, WORDS_PER_10_MILLIS);
        long received = client.received();
        double cpu = process.cpuSeconds();
        double seconds = bench.measure(SECONDS);
        bench.report.figure(
            "OPC UA: Changes delivered", (client.received() - received) / seconds, "/s");
        bench.report.figure(
            "OPC UA: CPU, gateway", 100 * (process.cpuSeconds() - cpu) / seconds, "% core");
        bench.report.figure("OPC UA: PSS", process.pssMegabytes(), "MB");
      }
    }
  }

  private static Ring ring() throws IOException {
    Ring ring = new Ring(8, 4, WORDS / 8);
    ring.pause(200);
    ring.compare(Duration.ZERO);
    return ring;
  }

  /** Has so many words change in each 10 ms, and lets the gateway warm up. */
  private static void load(Bench bench, Ring ring, int changes) throws Exception {
    ring.change(changes, Duration.ofMillis(10));
    bench.warmUp(15);
    ring.report();
  }
}
