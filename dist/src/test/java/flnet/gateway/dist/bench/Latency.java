package flnet.gateway.dist.bench;

import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.eclipse.milo.opcua.stack.core.UaException;

/** From a frame on the wire to its value at a client, alone and beside clients that misbehave. */
final class Latency {
  private static final int PUBLISHING_MILLIS = 10;

  /** Where the first peer puts the monotonic clock, which is also System.nanoTime's. */
  private static final String STAMP = "Stamp { area = 1, word = 0, type = uint32 }";

  private Latency() {}

  static void run(Bench bench) throws Exception {
    try (Gateway gateway = new Gateway(68, STAMP)) {
      gateway.start();
      try (Ring ring = Ring.ofOnePeer();
          Client client = probe(gateway)) {
        bench.warmUp(4);
        // Out of step with publishing, so that changes fall on every part of its interval.
        ring.change(64, Duration.ofNanos(13_700_000));
        measure(bench, ring, client, "One peer");
      }
    }
  }

  static void besideBadClients(Bench bench) throws Exception {
    try (Gateway gateway = new Gateway(Ring.SHARE_WORDS, STAMP)) {
      gateway.start();
      try (Ring ring = Ring.fullWithControl();
          Client client = probe(gateway)) {
        bench.warmUp(4);
        measure(bench, ring, client, "Alone");
        try (Client greedy = greedy(gateway)) {
          bench.warmUp(3);
          besideOne(bench, ring, client, "Beside a greedy client");
          greedy.stopReading();
          besideOne(bench, ring, client, "Beside a stalled client");
        }
      }
    }
  }

  private static Client probe(Gateway gateway) throws UaException {
    Client client = new Client(gateway.port);
    // With a queue of 1, a late value would be replaced by a fresh one and go unseen.
    client.subscribe(List.of("Tags/Stamp"), PUBLISHING_MILLIS, 0, 100);
    return client;
  }

  private static Client greedy(Gateway gateway) throws UaException {
    Client client = new Client(gateway.port);
    client.subscribe(Client.allWords(), 0, 0, 1);
    return client;
  }

  private static void besideOne(Bench bench, Ring ring, Client client, String state)
      throws Exception {
    TokenResponse.printUnderLoad(bench.report, state + ": ", measure(bench, ring, client, state));
  }

  private static Ring.Figures measure(Bench bench, Ring ring, Client client, String state)
      throws Exception {
    Queue<Integer> micros = new ConcurrentLinkedQueue<>();
    ring.report();
    client.listen((item, stamp) -> micros.add((int) (System.nanoTime() / 1000 - stamp)));
    bench.measure(20);
    Ring.Figures figures = ring.report();
    double[] millis = micros.stream().mapToDouble(each -> each / 1e3).sorted().toArray();
    if (millis.length == 0) {
      throw new IllegalStateException(
          state + ": no value arrived after the first " + client.received() + "; " + figures);
    }
    Report report = bench.report;
    report.figure(state + ": values (of " + figures.changes() + " sent)", millis.length, "");
    report.figure(state + ": latency, median", millis[millis.length / 2], "ms");
    double p99 = millis[(int) (millis.length * 0.99)];
    report.atMost(state + ": latency, p99", p99, "ms", PUBLISHING_MILLIS + 5);
    return figures;
  }
}
