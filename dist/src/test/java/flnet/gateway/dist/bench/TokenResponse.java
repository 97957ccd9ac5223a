package flnet.gateway.dist.bench;

/** JEM 1480 V2-076 beside a minimal C responder, and what the gateway costs while it waits. */
final class TokenResponse {
  private static final int SLOW_RING_MICROS = 100_000;

  private TokenResponse() {}

  static void run(Bench bench) throws Exception {
    bench.report.figure("Pause after each token", bench.pauseMicros, "us");
    for (int words : bench.words) {
      try (Gateway gateway = new Gateway(words, "")) {
        gateway.start();
        try (Ring ring = Ring.ofOnePeer()) {
          warmUp(bench, ring);
          ring.pause(bench.pauseMicros);
          ring.compare();
          bench.warmUp(1);
          ring.report();
          bench.measure(8);
          print(bench.report, words + " words: ", ring.report());
        }
      }
    }
  }

  /** Runs the ring flat out, which gives the compiler the turns of a few minutes. */
  static void warmUp(Bench bench, Ring ring) throws Exception {
    ring.pause(0);
    bench.warmUp(3);
  }

  static void idle(Bench bench) throws Exception {
    try (Gateway gateway = new Gateway(68, "")) {
      Proc process = gateway.start();
      bench.warmUp(3);
      cpu(bench, process, "No ring");
      try (Ring ring = Ring.ofOnePeer()) {
        ring.pause(SLOW_RING_MICROS);
        bench.warmUp(2);
        cpu(bench, process, "Ten rounds a second");
      }
    }
  }

  private static void print(Report report, String size, Ring.Figures figures) {
    Ring.Responses ours = figures.gateway();
    Ring.Responses theirs = figures.reference();
    report.figure(
        size + "median, gateway (" + ours.rounds() + " rounds)", ours.medianMicros(), "us");
    report.figure(size + "median, C (" + theirs.rounds() + " rounds)", theirs.medianMicros(), "us");
    report.atMost(
        size + "median, ratio", ours.medianMicros() / theirs.medianMicros(), "times", 1.5);
    report.figure(size + "p99, gateway", ours.p99Micros(), "us");
    report.figure(size + "p99, C", theirs.p99Micros(), "us");
    report.atMost(size + "p99, ratio", ours.p99Micros() / theirs.p99Micros(), "times", 2.5);
    report.atMost(size + "tokens missed by either", ours.missed() + theirs.missed(), "", 0);
  }

  private static void cpu(Bench bench, Proc process, String state) throws Exception {
    double all = process.cpuSeconds();
    double ring = process.cpuSeconds(Gateway.RING_THREAD);
    double seconds = bench.measure(5);
    all = process.cpuSeconds() - all;
    ring = process.cpuSeconds(Gateway.RING_THREAD) - ring;
    bench.report.figure(state + ": CPU of the process", 100 * all / seconds, "% core");
    bench.report.atMost(state + ": CPU of the ring thread", 100 * ring / seconds, "% core", 1);
  }
}
