package flnet.gateway.dist.bench;

import static org.awaitility.Awaitility.await;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import com.hivemq.client.mqtt.mqtt5.message.publish.Mqtt5Publish;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.transport.Network;
import flnet.gateway.core.transport.NetworkSettings;
import flnet.gateway.core.wire.Area;
import flnet.gateway.dist.BrokerClient;
import flnet.gateway.dist.Launched;
import flnet.gateway.dist.Mosquitto;
import flnet.gateway.loopback.LoopbackRing;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.slf4j.LoggerFactory;

/** Ten gateways on one broker, each on a loopback ring of its own with one PLC in this process. */
final class Plant {
  private static final int GATEWAYS = 10;
  private static final int WORDS = 500;
  private static final int PERIOD_MILLIS = 250;

  private final List<Network> plcs = new ArrayList<>();
  private final List<Proc> processes = new ArrayList<>();
  private final List<Counters> counters = new ArrayList<>();
  private final Set<Integer> born = ConcurrentHashMap.newKeySet();
  private final Deque<AutoCloseable> opened = new ArrayDeque<>();
  private final AtomicInteger deaths = new AtomicInteger();
  private int value;

  static void run(Bench bench) throws Exception {
    // The PLCs miss turns while the machine is full, and the report counts what comes of that.
    ((Logger) LoggerFactory.getLogger("flnet")).setLevel(Level.ERROR);
    Plant plant = new Plant();
    try {
      plant.measure(bench);
    } finally {
      for (AutoCloseable each : plant.opened) {
        each.close();
      }
    }
  }

  private void measure(Bench bench) throws Exception {
    List<Gateway> gateways = new ArrayList<>();
    for (int i = 0; i < GATEWAYS; i++) {
      LoopbackRing ring = LoopbackRing.claim();
      gateways.add(open(new Gateway(ring.host(1), 0, Tags.onEachWord(WORDS, ""))));
      plcs.add(
          open(
              new Network(
                  new NetworkSettings(
                      "plc" + i,
                      ring.address(2),
                      NodeSettings.builder(2)
                          .area2(0, WORDS)
                          .tokenWatchdogMillis(255)
                          .minFrameIntervalMicros(5000)
                          .build()))));
      counters.add(new Counters(WORDS));
    }
    Mosquitto broker = open(new Mosquitto(gateways.get(0).folder, ""));
    for (int i = 0; i < GATEWAYS; i++) {
      gateways.get(i).publishTo(broker, Integer.toString(i), "primary-host = Host");
      processes.add(gateways.get(i).start());
    }
    for (Network plc : plcs) {
      plc.start();
    }
    announceHost(broker);
    awaitBirths();
    // Twenty JVMs that all compile at once fill two cores for a minute or more.
    change(bench.window(120));

    counters.forEach(each -> each.received.set(0));
    deaths.set(0);
    double cpu = cpuSeconds();
    double seconds = change(bench.window(30));
    Report report = bench.report;
    report.figure(
        "Changes delivered",
        counters.stream().mapToLong(each -> each.received.get()).sum() / seconds,
        "/s");
    report.figure("CPU of each gateway", 100 * (cpuSeconds() - cpu) / seconds / GATEWAYS, "% core");
    report.figure(
        "PSS of each gateway",
        processes.stream().mapToDouble(Proc::pssMegabytes).sum() / GATEWAYS,
        "MB");
    report.figure("Rings that fell apart meanwhile", deaths.doubleValue(), "");
    report.atMost("Tags whose last value was lost", lost(), "", 0);

    broker.kill();
    born.clear();
    change(Duration.ofSeconds(2));
    broker.start();
    long restarted = System.nanoTime();
    announceHost(broker);
    awaitBirths();
    report.figure(
        "From the broker's restart until all are born", (System.nanoTime() - restarted) / 1e9, "s");
    report.atMost("Tags whose last value was lost over the restart", lost(), "", 0);
  }

  private void announceHost(Mosquitto broker) {
    open(new BrokerClient(broker, this::received))
        .publish(
            "spBv1.0/STATE/Host",
            ("{\"online\":true,\"timestamp\":" + System.currentTimeMillis() + "}")
                .getBytes(StandardCharsets.UTF_8),
            true);
  }

  private void received(Mqtt5Publish message) {
    List<String> levels = message.getTopic().getLevels();
    if (levels.size() == 5) {
      int gateway = Integer.parseInt(levels.get(3));
      counters.get(gateway).accept(message);
      born.add(gateway);
      deaths.addAndGet(levels.get(2).equals("DDEATH") ? 1 : 0);
    }
  }

  private void awaitBirths() {
    await()
        .atMost(Launched.PATIENCE)
        .pollInterval(Duration.ofMillis(10))
        .until(() -> born.size() == GATEWAYS);
  }

  /**
   * Has every PLC count all its words up in each period, and returns the seconds that this took.
   */
  private double change(Duration window) throws InterruptedException {
    long began = System.nanoTime();
    for (long round = 0; round < window.toMillis() / PERIOD_MILLIS; round++) {
      short[] words = new short[WORDS];
      Arrays.fill(words, (short) ++value);
      plcs.forEach(plc -> plc.preset(List.of(CyclicWrite.words(Area.TWO, 0, words))));
      Thread.sleep(PERIOD_MILLIS);
    }
    return (System.nanoTime() - began) / 1e9;
  }

  private int lost() throws InterruptedException {
    int[] sent = new int[WORDS];
    Arrays.fill(sent, value);
    int lost = 0;
    for (Counters each : counters) {
      lost += Throughput.lost(sent, each.last);
    }
    return lost;
  }

  private double cpuSeconds() {
    return processes.stream().mapToDouble(Proc::cpuSeconds).sum();
  }

  private <T extends AutoCloseable> T open(T resource) {
    opened.push(resource);
    return resource;
  }
}
