package flnet.gateway.dist.bench;

/** The gateway's proportional set size (PSS), at its largest in the window. */
final class Memory {
  private Memory() {}

  static void run(Bench bench) throws Exception {
    try (Gateway gateway = new Gateway(Ring.SHARE_WORDS, "")) {
      Proc process = gateway.start();
      try (Ring ring = Ring.full();
          Client client = new Client(gateway.port)) {
        client.subscribe(Client.allWords(), 100, 100, 1);
        bench.report.atMost("8,704 words subscribed", pss(bench, process), "MB", 300);
      }
    }
    try (Gateway gateway = new Gateway(68, Tags.hocon(Tags.MANY))) {
      Proc process = gateway.start();
      try (Ring ring = Tags.ring();
          Client client = new Client(gateway.port)) {
        bench.report.atMost("100,000 tags", pss(bench, process), "MB", 500);
        client.subscribe(Tags.paths(Tags.MANY), 100, 100, 1);
        bench.report.atMost("100,000 tags, all subscribed", pss(bench, process), "MB", 500);
      }
    }
  }

  private static double pss(Bench bench, Proc process) throws InterruptedException {
    bench.warmUp(4);
    double largest = 0;
    long end = System.nanoTime() + bench.window(5).toNanos();
    while (System.nanoTime() < end) {
      largest = Math.max(largest, process.pssMegabytes());
      Thread.sleep(250);
    }
    return largest;
  }
}
