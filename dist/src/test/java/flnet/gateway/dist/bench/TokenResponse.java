package flnet.gateway.dist.bench;

import java.time.Duration;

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
          ring.compare(Duration.ofMillis(100));
          // Flat out, the ring thread gives up its priority, and takes it back after a second.
          bench.warmUp(2);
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

  /** Judges the gateway's answers on a busy machine by those of the C responder in the same run. */
  static void printUnderLoad(Report report, String state, Ring.Figures figures) {
    Ring.Responses ours = figures.gateway();
    Ring.Responses theirs = figures.reference();
    report.figure(state + "Tokens for each", ours.rounds(), "");
    report.figure(state + "Median, C", theirs.medianMicros(), "us");
    report.figure(state + "Median, gateway", ours.medianMicros(), "us");
    report.figure(state + "p99, C", theirs.p99Micros(), "us");
    report.atMost(state + "p99, gateway", ours.p99Micros(), "us", theirs.p99Micros() / 2);
    report.figure(state + "p99.9, C", theirs.p999Micros(), "us");
    report.atMost(state + "p99.9, gateway", ours.p999Micros(), "us", theirs.p999Micros());
    report.figure(state + "Worst, C", theirs.worstMicros(), "us");
    report.figure(state + "Worst, gateway", ours.worstMicros(), "us");
    if (ours.stallMicros() >= 0) {
      report.figure(state + "Stall of the machine in C's worst", theirs.stallMicros(), "us");
      report.figure(
          state + "Stall of the machine in the gateway's worst", ours.stallMicros(), "us");
    }
    report.figure(state + "Missed, C", theirs.missed(), "");
    report.atMost(state + "Missed, gateway", ours.missed(), "", theirs.missed());
    report.atMost(state + "Dropped from the ring", ours.dropped(), "", 0);
  }

  private static void print(Report report, String size, Ring.Figures figures) {
    Ring.Responses ours = figures.gateway();
    Ring.Responses theirs = figures.reference();
    report.figure(
        size + "median, gateway (" + ours.rounds() + " rounds)", ours.medianMicros(), "us");
    report.figure(size + "median, C (" + theirs.rounds() + " rounds)", theirs.medianMicros(), "us");
    report.atMost(
        size + "median, ratio", ours.medianMicros() / theirs.medianMicros(), "times", 1.2);
    report.figure(size + "p99, gateway", ours.p99Micros(), "us");
    report.figure(size + "p99, C", theirs.p99Micros(), "us");
    report.atMost(size + "p99, ratio", ours.p99Micros() / theirs.p99Micros(), "times", 1.2);
    report.atMost(size + "tokens missed by either", ours.missed() + theirs.missed(), "", 0);
  }

  private static void cpu(Bench bench, Proc process, String state) throws Exception {
    double all = process.cpuSeconds();
    double ring = process.ringProcess().cpuSeconds(Gateway.RING_THREAD);
    double seconds = bench.measure(5);
    all = process.cpuSeconds() - all;
    ring = process.ringProcess().cpuSeconds(Gateway.RING_THREAD) - ring;
    bench.report.figure(state + ": CPU of the process", 100 * all / seconds, "% core");
    bench.report.atMost(state + ": CPU of the ring thread", 100 * ring / seconds, "% core", 1);
  }
}
